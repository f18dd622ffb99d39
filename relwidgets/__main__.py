"""``python -m relwidgets`` is the ``relwidgets`` command."""

from .cli import main

raise SystemExit(main())
