# shellcheck shell=sh
# Read by both launchers. Puts the option for huge pages in front of JAVA_OPTS, which may undo it.
# Only Linux knows this option, and the JVM warns if the kernel has it switched off.
if grep -qs '\[always\]\|\[madvise\]' /sys/kernel/mm/transparent_hugepage/enabled; then
  JAVA_OPTS="-XX:+UseTransparentHugePages ${JAVA_OPTS:-}"
fi
