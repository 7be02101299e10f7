command -v bwrap >/dev/null || install_packages bubblewrap

# Ubuntu 24.04 lets only programs with an AppArmor profile create user namespaces.
if [ -n "${CI:-}" ] && ! bwrap --unshare-all --ro-bind / / true 2>/dev/null; then
  as_root sysctl -qw kernel.apparmor_restrict_unprivileged_userns=0 || true
fi
