package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The network of config/examples/pair: a bridge with the neighbours' addresses, and a network
 * namespace for each member. It is built by a JVM that {@link #isolate} has given namespaces of its
 * own for the network, mounts and processes. So no packet leaves, no name can clash, and nothing
 * outlives that JVM.
 */
final class Lan {
  static final String BRIDGE = "br0";
  static final String SERVICE = "192.0.2.10";
  static final String CORE = "192.0.2.20";
  static final String STP = "192.0.2.30";
  static final String MEDIA = "192.0.2.40";
  static final String DATABASE = "192.0.2.50";
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** The first process, which reaps orphans. The JVM may be root, and its files are the test's. */
  private static final String INIT =
      "mount -t tmpfs none /run && \"$@\"; status=$?; chown -R --reference=. .; exit $status";

  /** A member's host. */
  enum Host {
    A("a", 11),
    B("b", 12);

    final String label;
    final String address;
    final String mac;

    Host(String label, int number) {
      this.label = label;
      address = "192.0.2." + number;
      mac = "02:00:00:00:00:" + number;
    }

    List<String> command(List<String> words) {
      List<String> command = new ArrayList<>(List.of("ip", "netns", "exec", label));
      command.addAll(words);
      return command;
    }
  }

  private final Path folder;

  /** Fails on any network but the empty one of a new namespace. */
  Lan(Path folder) throws Exception {
    this.folder = folder;
    assertThat(run("ip -o address show")).as("addresses in this namespace").isEmpty();
    run("ip link set lo up");
    run("ip link add %s address 02:00:00:00:00:01 up type bridge", BRIDGE);
    for (String address : List.of(CORE, STP, MEDIA, DATABASE)) {
      run("ip address add %s/24 dev %s", address, BRIDGE);
    }
    for (Host host : Host.values()) {
      run("ip netns add %s", host.label);
      run(
          "ip link add to-%s up type veth peer name eth0 address %s netns %1$s",
          host.label, host.mac);
      run("ip -n %s address add %s/24 dev eth0", host.label, host.address);
      run("ip -n %s link set dev lo up", host.label);
      run("ip -n %s link set dev eth0 up", host.label);
      plugIn(host);
    }
  }

  /** Runs a main class so, as root, with the properties "soak.*". Passes on what it prints. */
  static void isolate(Path folder, Class<?> main, String... arguments) throws Exception {
    Files.writeString(
        folder.resolve("classpath"), "-cp \"" + System.getProperty("java.class.path") + '"');
    List<String> command = new ArrayList<>();
    if (!System.getProperty("user.name").equals("root")) {
      command.addAll(List.of("sudo", "-n"));
    }
    command.addAll(List.of("unshare --net --pid --fork --kill-child --mount-proc".split(" ")));
    command.addAll(List.of("bash", "-c", INIT, "init", JAVA, "@classpath", "-ea"));
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith("soak.") || name.equals("isupgw.root"))
        .forEach(name -> command.add("-D" + name + "=" + System.getProperty(name)));
    command.add(main.getName());
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    process.inputReader().lines().forEach(System.out::println);
    assertThat(process.waitFor()).as("the status; the logs are in %s", folder).isZero();
  }

  /** For that main class: ends its JVM when the test's has gone. */
  static void endWithTheTest() {
    TcpRelay.inBackground(
        () -> {
          try {
            System.in.transferTo(OutputStream.nullOutputStream());
          } catch (IOException e) {
            // That is an end too.
          }
          Runtime.getRuntime().halt(1);
        });
  }

  /** The host keeps its carrier, so it learns of this only from the silence. */
  void unplug(Host host) throws Exception {
    run("ip link set to-%s nomaster", host.label);
  }

  void plugIn(Host host) throws Exception {
    run("ip link set to-%s master %s", host.label, BRIDGE);
  }

  void cutFromDatabase(Host host) throws Exception {
    run(
        "nft add table ip cut;"
            + " add chain ip cut in { type filter hook input priority 0; };"
            + " add chain ip cut out { type filter hook output priority 0; };"
            + " add rule ip cut in ip saddr %1$s ip daddr %2$s drop;"
            + " add rule ip cut out ip saddr %2$s ip daddr %1$s drop",
        host.address, DATABASE);
  }

  void joinDatabase() throws Exception {
    run("nft delete table ip cut");
  }

  boolean hasServiceAddress(Host host) throws Exception {
    return !run("ip -n %s -o address show to %s", host.label, SERVICE).isEmpty();
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private List<String> run(String command, Object... values) throws Exception {
    return Program.linesOf(folder, List.of(command.formatted(values).split(" ")));
  }
}
