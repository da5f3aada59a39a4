from pyatmo._cli import main

raise SystemExit(main())
