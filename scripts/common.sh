# shellcheck shell=bash
# Shared by the scripts beside it.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MASSTRANSIT_USAGE_TELEMETRY=false

say() { printf '%s\n' "$*" >&2; }
fail() { say "error: $*"; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }
is_root() { [ "$(id -u)" = 0 ]; }

# A process that has ended but that nobody has reaped counts as ended: many containers have no init.
is_alive() {
  local status
  status=$(ps -o stat= -p "$1" 2>/dev/null) && [[ $status != *Z* ]]
}
has_ended() { ! is_alive "$1"; }

# wait_until SECONDS COMMAND...
wait_until() {
  local deadline=$((SECONDS + $1))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.2
  done
}

# Makes a folder of its own for one run of a script, under the ignored .servers.
new_state_folder() {
  mkdir -p "$repository/.servers"
  mktemp -d "$repository/.servers/$1.XXXXXX"
}

# Removes such a folder, with any servers in its subfolders.
remove_state_folder() {
  local settings
  for settings in "$1"/*/settings; do
    [ ! -e "$settings" ] || "$repository/scripts/servers" remove "$(dirname "$settings")"
  done
  rm -rf "$1"
}

# free_ports COUNT: distinct ports below the ephemeral range, so that no client takes one while its server restarts.
free_ports() {
  local taken port attempt found=0
  taken=$(ss -ltn 2>/dev/null || netstat -an 2>/dev/null || true)
  for ((attempt = 0; attempt < 1000 && found < $1; attempt++)); do
    port=$((20000 + RANDOM % 12000))
    if [[ $taken != *[:.]"$port "* ]] && ! grep -qs ":$(printf %04X "$port") " /proc/net/tcp /proc/net/tcp6; then
      taken+=" :$port "
      found=$((found + 1))
      printf '%s ' "$port"
    fi
  done
  echo
}

# INVENTORY_SERVERS=docker or =private settles the choice; otherwise Docker is used where an engine answers.
uses_docker() {
  local endpoint
  case ${INVENTORY_SERVERS:-} in
    docker) return 0 ;;
    private) return 1 ;;
    '') ;;
    *) fail "INVENTORY_SERVERS is '$INVENTORY_SERVERS'. Use docker or private, or leave it unset." ;;
  esac
  has docker || return 1
  endpoint=$(docker context inspect --format '{{.Endpoints.docker.Host}}' 2>/dev/null) || return 1
  [[ $endpoint != unix://* || -S ${endpoint#unix://} ]] && docker info >/dev/null 2>&1
}

# install_packages DEBIAN_PACKAGE...: as root at once, otherwise after asking. Fails with the command to run by hand.
install_packages() {
  local answer
  if ! has apt-get; then
    say "Install these first (Debian's names; with Homebrew they are postgresql and rabbitmq): $*"
    return 1
  fi
  if is_root; then
    "$repository/scripts/install-packages" "$@" >&2
    return
  fi
  if [ -t 0 ] && has sudo && read -r -p "Install $* with sudo? [y/N] " answer && [[ $answer == [yY]* ]]; then
    sudo "$repository/scripts/install-packages" "$@" >&2
    return
  fi
  say "Missing: $*. To install, run: sudo $repository/scripts/install-packages $*"
  return 1
}
