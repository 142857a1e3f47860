package org.isupgw.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A temporary folder and the processes that work in it. Ctrl-C too removes them all. */
final class Workspace implements AutoCloseable {
  private final Path folder;
  private final List<Child> children = new ArrayList<>();
  private final Thread hook = new Thread(this::remove, "bench-clean-up");
  private boolean removed;

  Workspace() throws IOException {
    folder = Files.createTempDirectory("isupgw-bench");
    Runtime.getRuntime().addShutdownHook(hook);
  }

  Path folder() {
    return folder;
  }

  synchronized Child start(
      String name, List<String> jvmOptions, String password, String... arguments)
      throws IOException {
    if (removed) {
      throw new IOException("the benchmark was interrupted");
    }
    Child child = new Child(name, folder, jvmOptions, password, Map.of(), List.of(arguments));
    children.add(child);
    return child;
  }

  @Override
  public void close() {
    remove();
  }

  private synchronized void remove() {
    if (removed) {
      return;
    }
    removed = true;
    children.forEach(Child::close);
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      System.err.println("isupgw: cannot remove " + folder + ": " + e.getMessage());
    }
  }
}
