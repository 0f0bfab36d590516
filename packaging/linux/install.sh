#!/bin/sh
# Adds the bundle, where it lies, to this user's menu, and makes it open .routeapp files.
# With --remove, takes it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/routeapp.desktop
icon=$data/icons/hicolor/scalable/apps/routeapp.svg
type=$data/mime/packages/routeapp.xml
mkdir -p "${entry%/*}" "${icon%/*}" "${type%/*}"

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$type"
    echo "routeapp is no longer in the menu."
else
    # A desktop entry's command has escapes of its own, and a second round as a string.
    program=$(printf %s "${here%/*}/routeapp" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/routeapp.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
    cp "$here/routeapp.svg" "$icon"
    cp "$here/routeapp.xml" "$type"
    echo "routeapp is in the menu. Run this again if you move its folder."
fi

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "${entry%/*}"; fi
