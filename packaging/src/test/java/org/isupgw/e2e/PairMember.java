package org.isupgw.e2e;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isupgw.e2e.Lan.Host;

/** One host of a {@link PairSite}: its keepalived, and one gateway process after another. */
final class PairMember {
  final Host host;
  final Api api;
  Program gateway;

  private final Path folder;
  private final String jvmOptions;
  private final List<Program> processes = new ArrayList<>();

  /** Installs the examples in a folder of its own, with these edits of the gateway's file. */
  PairMember(Path site, Host host, Map<String, String> edits, String jvmOptions)
      throws IOException {
    this.host = host;
    this.jvmOptions = jvmOptions;
    api = new Api(host.address, 8080, Program.PASSWORD);
    folder = Files.createDirectory(site.resolve(host.label));
    Path data = Files.createDirectory(folder.resolve("data"));
    Map<String, String> own = new HashMap<>(Map.of("/var/lib/isupgw", data.toString()));
    PairSite.install("keepalived-" + host.label + ".conf", folder.resolve("keepalived.conf"), own);
    own.putAll(edits);
    own.put("127.0.0.1:8080", host.address + ":8080");
    PairSite.install(host.label + ".yaml", folder.resolve("isupgw.yaml"), own);
    String keepalived = "keepalived -nlGP -f %1$s/keepalived.conf -p %1$s/pid -r %1$s/vrrp.pid";
    Program.start(folder, host.command(List.of(keepalived.formatted(folder).split(" "))));
  }

  void launch() throws IOException {
    List<String> command = new ArrayList<>(List.of("env", "ISUPGW_PREPARE=off"));
    command.add("ISUPGW_ADMIN_PASSWORD=" + Program.PASSWORD);
    if (Boolean.getBoolean("soak.fromClasses")) {
      command.addAll(List.of(Lan.JAVA, "@" + Program.ROOT.resolve("bin/jvm.options")));
      command.addAll(List.of(jvmOptions.split(" ")));
      command.addAll(List.of("-cp", classesWithoutTests(), "org.isupgw.gateway.cli.Main"));
    } else {
      command.add("JAVA_HOME=" + System.getProperty("java.home"));
      command.addAll(List.of("JAVA_OPTS=" + jvmOptions, Program.ROOT + "/bin/isupgw"));
    }
    command.addAll(List.of("run", "isupgw.yaml"));
    gateway = Program.start(folder, host.command(command));
    processes.add(gateway);
  }

  /** A standby has warmed up when its process has become quiet. */
  void awaitWarmth() {
    ProcessHandle process = ProcessHandle.of(gateway.pid()).orElseThrow();
    gateway.runsUntil(
        host + " has warmed up",
        () -> {
          Duration before = process.info().totalCpuDuration().orElseThrow();
          Thread.sleep(1000);
          return process.info().totalCpuDuration().orElseThrow().minus(before).toMillis() < 100;
        });
  }

  /** The tests' resources would configure its log. */
  private static String classesWithoutTests() {
    return Stream.of(System.getProperty("java.class.path").split(":"))
        .filter(entry -> !entry.matches(".*(/src/test/resources|/test-classes|-tests.jar)"))
        .collect(joining(":"));
  }

  /** What it says of the pair; missing while it does not answer. */
  JsonNode pair() throws Exception {
    try {
      return api.json("status").path("pair");
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  boolean is(String role) throws Exception {
    return pair().path("role").asText().equals(role);
  }

  /** Whether the machine is so slow that messages have left before their calls were saved. */
  boolean hasOutrunItsDatabase() throws Exception {
    return api.json("counters").path("restart.unsaved").asLong() > 0;
  }

  /** What all its processes have printed. */
  String output() {
    return String.join("", processes.stream().map(Program::output).toList());
  }
}
