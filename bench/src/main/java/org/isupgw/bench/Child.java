package org.isupgw.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.isupgw.console.access.AdminPassword;

/** A JVM of the benchmark or the demo, which runs {@link ChildMain}. */
public final class Child implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);
  private static final int LOG_TAIL = 2000;

  private final String name;
  private final Path log;
  private final Process process;
  private final BlockingQueue<Long> heaps = new LinkedBlockingQueue<>(1);

  /** What is waited for. */
  interface Condition {
    boolean holds() throws IOException, InterruptedException;
  }

  public Child(
      String name,
      Path folder,
      List<String> jvmOptions,
      String password,
      Map<String, String> environment,
      List<String> arguments)
      throws IOException {
    this.name = name;
    log = folder.resolve(name + ".log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Djava.io.tmpdir=" + folder);
    command.add("-D" + ChildMain.PARENT + "=" + ProcessHandle.current().pid());
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add(ChildMain.class.getName());
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
    builder.environment().put(AdminPassword.VARIABLE, password);
    builder.environment().putAll(environment);
    process = builder.start();
    Thread reader = new Thread(this::read, name + "-output");
    reader.setDaemon(true);
    reader.start();
  }

  /** Those that the launcher gave this JVM, as it would for {@code run}. */
  public static List<String> ownJvmOptions() {
    List<String> options = new ArrayList<>();
    for (String option : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
      if (option.matches("-(XX:|Xm|Xs|D).*") && !option.matches(".*(FlightRecord|tmpdir).*")) {
        options.add(option);
      }
    }
    return options;
  }

  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Returns as soon as it has ended with status 0. */
  void awaitExit() throws IOException, InterruptedException {
    if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw failure("did not end in " + PATIENCE.toSeconds() + " s");
    }
    if (process.exitValue() != 0) {
      requireAlive();
    }
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** The bytes in use after a full collection. */
  long heap() throws IOException, InterruptedException {
    requireAlive();
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    await("report its heap", () -> !heaps.isEmpty());
    return heaps.take();
  }

  void await(String what, Condition condition) throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (!condition.holds()) {
      requireAlive();
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw failure("did not " + what + " in " + PATIENCE.toSeconds() + " s");
      }
      process.waitFor(100, TimeUnit.MILLISECONDS);
    }
  }

  public void requireAlive() throws IOException {
    if (!process.isAlive()) {
      throw failure("ended with status " + process.exitValue());
    }
  }

  @Override
  public void close() {
    try {
      process.getOutputStream().write(ChildMain.END);
      process.getOutputStream().close();
      process.waitFor(20, TimeUnit.SECONDS);
    } catch (IOException e) {
      // It has ended already.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    kill();
  }

  private IOException failure(String what) throws IOException {
    if (!Files.exists(log)) {
      return new IOException("the benchmark was interrupted");
    }
    String text = Files.readString(log, ISO_8859_1);
    String tail = text.substring(Math.max(0, text.length() - LOG_TAIL)).strip();
    return new IOException(
        "the " + name + " " + what + (tail.isEmpty() ? "" : "; its log ends:\n" + tail));
  }

  /** What the JVM itself prints, such as "out of memory", is passed on. */
  private void read() {
    try (BufferedReader lines = process.inputReader(ISO_8859_1)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith(ChildMain.HEAP)) {
          heaps.add(Long.parseLong(line.substring(ChildMain.HEAP.length())));
        } else {
          System.err.println(name + ": " + line);
        }
      }
    } catch (IOException e) {
      // The process has been ended.
    }
  }
}
