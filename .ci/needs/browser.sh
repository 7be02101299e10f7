command -v chromium >/dev/null || command -v google-chrome >/dev/null || install_packages chromium
