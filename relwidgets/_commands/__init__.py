"""What the ``relwidgets`` command does, a module for each job."""
