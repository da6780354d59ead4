from smtbfm.cli import main

main()
