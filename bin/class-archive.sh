# shellcheck shell=sh disable=SC2154,SC2034
# Read by both launchers, with $java, $jar and the program's arguments set. Gives in $share the
# option for the archive of `isupgw prepare`. Its name stands for this runtime and this build, so a
# stale one is never offered; and the JVM does without one that it cannot use.
archive=$(stat -Lc '%s %Y' "$(command -v "$java")" "$jar" 2>/dev/null | cksum) || true
archive=${jar%/*}/classes-${archive%% *}.jsa
share=-Xshare:auto
if [ "${1:-}" = prepare ]; then
  share=-Disupgw.archive=$archive
elif [ -r "$archive" ]; then
  share=-XX:SharedArchiveFile=$archive
elif [ "${1:-}" = run ] && [ -w "${jar%/*}" ] && [ "${ISUPGW_PREPARE:-}" != off ]; then
  # For the next start: later, at the lowest priority, and only if this process has lasted.
  (
    {
      sleep 10
      kill -0 $$ && exec nice -n 19 "$java" "-Disupgw.archive=$archive" -jar "$jar" prepare
    } &
  ) </dev/null >/dev/null 2>&1
fi
