# For virtual environments and editable installs.
python3 -c 'import venv' 2>/dev/null || install_packages python3 python3-venv
