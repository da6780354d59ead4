from smtbfm.checker.cli import main

raise SystemExit(main())
