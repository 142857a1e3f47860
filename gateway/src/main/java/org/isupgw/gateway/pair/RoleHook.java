package org.isupgw.gateway.pair;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs {@code pair.hook} with the member's new role as its last argument. */
final class RoleHook {
  static final String ACTIVE = "active";
  static final String STANDBY = "standby";

  private static final Logger LOG = LoggerFactory.getLogger(RoleHook.class);
  private static final int BACKLOG = 4;
  private static final int LOGGED_OCTETS = 4096;

  private final List<String> command;
  private final Duration limit;
  private final Chore runs = new Chore("pair-hook", BACKLOG);

  /** With an empty command, nothing is run. A run is killed after {@code limit}. */
  RoleHook(List<String> command, Duration limit) {
    this.command = command;
    this.limit = limit;
  }

  void run(String role) {
    if (!command.isEmpty()) {
      runs.submit(() -> execute(role).map(what -> "pair.hook, run for " + role + ", " + what));
    }
  }

  Optional<String> problem() {
    return runs.problem();
  }

  void close() {
    runs.close(limit.multipliedBy(2));
  }

  private Optional<String> execute(String role) {
    List<String> words = Stream.concat(command.stream(), Stream.of(role)).toList();
    Process process;
    try {
      process = new ProcessBuilder(words).redirectErrorStream(true).start();
    } catch (IOException e) {
      return Optional.of("did not start: " + e.getMessage());
    }
    StringBuilder output = new StringBuilder();
    try {
      process.getOutputStream().close();
      if (!await(process, output)) {
        return Optional.of("was killed after " + limit.toMillis() + " ms");
      }
      int status = process.exitValue();
      return status == 0 ? Optional.empty() : Optional.of("ended with status " + status);
    } catch (IOException e) {
      return Optional.of("could not be followed: " + e.getMessage());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.of("was interrupted");
    } finally {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly();
      children.forEach(ProcessHandle::destroyForcibly);
      output.toString().lines().forEach(line -> LOG.info("pair.hook {}: {}", role, line));
    }
  }

  /** Never blocks on the pipe, which a child of the hook may hold open. */
  private boolean await(Process process, StringBuilder output)
      throws IOException, InterruptedException {
    long began = System.nanoTime();
    InputStream pipe = process.getInputStream();
    boolean ended = false;
    while (!ended && System.nanoTime() - began < limit.toNanos()) {
      ended = process.waitFor(10, MILLISECONDS);
      byte[] octets = pipe.readNBytes(pipe.available());
      int room = Math.max(0, LOGGED_OCTETS - output.length());
      output.append(new String(octets, 0, Math.min(octets.length, room), UTF_8));
    }
    return ended;
  }
}
