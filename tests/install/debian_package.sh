#!/usr/bin/env bash
# Makes the .deb of a build, unpacks it, and uses what it holds.
build=$(realpath "$1")
source "$(dirname "$0")/common.sh"

cpack --config "$build/CPackConfig.cmake" -B .
package=$(echo ./jitsort_*.deb)
dpkg-deb --raw-extract "$package" root
apt-get --simulate install "$package"
grep -q ldconfig root/DEBIAN/postinst
grep -q '^libjitsort 0 jitsort (>= ' root/DEBIAN/shlibs

# Depends names the package of each library that the files need, and no other.
library=$(find "$work/root" -name libjitsort.so)
needed=$(readelf -d "$library" root/usr/bin/jitsort | sed -n 's/.*NEEDED.*\[\(.*\)\]/*\/\1/p' | grep -v libjitsort |
  xargs dpkg-query --search | grep ":$(dpkg --print-architecture): " | cut -d: -f1 | sort -u)
[[ $needed == *libc6* ]]
[[ $(dpkg-deb --field "$package" Depends | tr , '\n' | awk '{print $1}' | sort -u) == "$needed" ]]

read -ra flags < <(PKG_CONFIG_PATH=${library%/*}/pkgconfig pkg-config --cflags --libs jitsort)
cc "$checkout/examples/minimal.c" "${flags[@]}" -o in_c
[[ $(LD_LIBRARY_PATH=${library%/*} ./in_c) == '-26 -4 5 9 15 31' ]]

# The man page names every command, option and variable that --help does.
page=$(zcat root/usr/share/man/man1/jitsort.1.gz | groff -man -ww -Tascii -P-cbou 2>warnings)
[[ ! -s warnings ]]
commands=$(root/usr/bin/jitsort --help | sed -n '/^Subcommands/I,$s/^  \([a-z]\+\) .*/\1/p')
[[ $commands == *verify* ]]
for word in $commands $(for command in '' $commands; do root/usr/bin/jitsort ${command:+"$command"} --help; done |
  grep -oE -- '--[a-z-]+|JITSORT_[A-Z_]+' | sort -u); do
  grep -qw -- "$word" <<<"$page"
done
