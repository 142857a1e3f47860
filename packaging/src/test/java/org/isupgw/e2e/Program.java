package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionTimeoutException;

/** A child process, with its output in files. Closing it ends it and all that it started. */
final class Program implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("isupgw.root"));
  static final String PASSWORD = "only-for-these-tests";
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration START = Duration.ofMinutes(3);

  private final Process process;
  private final Path out;
  private final Path err;

  private Program(Path folder, ProcessBuilder builder) throws IOException {
    out = Files.createTempFile(folder, "out", ".log");
    err = Files.createTempFile(folder, "err", ".log");
    builder.directory(folder.toFile()).redirectOutput(out.toFile()).redirectError(err.toFile());
    process = builder.start();
  }

  static Program start(Path folder, List<String> command) throws IOException {
    return new Program(folder, new ProcessBuilder(command));
  }

  /** {@code bin/isupgw}, with {@link #PASSWORD} for its API. */
  static Program isupgw(Path folder, String... arguments) throws IOException {
    ProcessBuilder builder = launcher(arguments);
    builder.environment().put("ISUPGW_ADMIN_PASSWORD", PASSWORD);
    return new Program(folder, builder);
  }

  /** Like {@link #isupgw}, with further options for its JVM. */
  static Program isupgwWith(String jvmOptions, Path folder, String... arguments)
      throws IOException {
    ProcessBuilder builder = launcher(arguments);
    builder.environment().put("ISUPGW_ADMIN_PASSWORD", PASSWORD);
    builder.environment().merge("JAVA_OPTS", " " + jvmOptions, String::concat);
    return new Program(folder, builder);
  }

  static Program isupgwWithoutPassword(Path folder, String... arguments) throws IOException {
    return new Program(folder, launcher(arguments));
  }

  /** The standard output of a command that must succeed. */
  static List<String> linesOf(Path folder, List<String> command) throws Exception {
    try (Program program = start(folder, command)) {
      program.endsWith(0);
      return read(program.out).lines().toList();
    }
  }

  /** Standard output, then standard error. */
  String output() {
    return read(out) + read(err);
  }

  /** Waits for the end, checks the status and gives the output. */
  String endsWith(int status) throws InterruptedException {
    boolean ended = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(ended).as("has ended; its output:%n%s", output()).isTrue();
    assertThat(process.exitValue()).as("exit status; its output:%n%s", output()).isEqualTo(status);
    return output();
  }

  /** Waits for a condition, but not beyond the end of the process. */
  void runsUntil(String what, Callable<Boolean> condition) {
    try {
      await().atMost(START).until(() -> !process.isAlive() || condition.call());
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("waited in vain for " + what + "; the output:\n" + output(), e);
    }
    assertThat(process.isAlive()).as("runs until %s; its output:%n%s", what, output()).isTrue();
  }

  MatchResult prints(String regex) {
    Pattern pattern = Pattern.compile(regex);
    runsUntil(regex, () -> pattern.matcher(output()).find());
    return pattern.matcher(output()).results().findFirst().orElseThrow();
  }

  /** Waits until the port is bound on 127.0.0.1, for a program that does not say when it is. */
  void listensOnUdp(int port) {
    String address = ": 0100007F:%04X ".formatted(port);
    runsUntil("UDP " + port, () -> Files.readString(Path.of("/proc/net/udp")).contains(address));
  }

  long pid() {
    return process.pid();
  }

  /** SIGTERM, which the JVM treats as it does Ctrl-C. */
  void terminate() {
    process.destroy();
  }

  void hangUp() throws Exception {
    signal("HUP");
  }

  /** One that Java cannot send, such as "USR1". */
  void signal(String name) throws Exception {
    linesOf(out.getParent(), List.of("bash", "-c", "kill -" + name + " " + process.pid()));
  }

  /** SIGKILL at once, to this process alone. Gives the time of the signal when it has ended. */
  Instant kill() {
    Instant sent = Instant.now();
    process.destroyForcibly().onExit().join();
    return sent;
  }

  /** SIGKILL. */
  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }

  private static ProcessBuilder launcher(String... arguments) {
    // A build under nohup would pass on its deafness to SIGHUP.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=HUP"));
    command.add(ROOT.resolve("bin/isupgw").toString());
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().remove("ISUPGW_ADMIN_PASSWORD");
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    // Its work in the background would outlast the test.
    builder.environment().put("ISUPGW_PREPARE", "off");
    // These runs are short, so the quick compiler alone serves them best.
    String options = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=.";
    builder.environment().put("JAVA_OPTS", options);
    return builder;
  }

  private static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
