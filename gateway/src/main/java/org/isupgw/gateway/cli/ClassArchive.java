package org.isupgw.gateway.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.isupgw.console.access.AdminPassword;

/**
 * Makes the JVM's archive for class data sharing, beside the program's jar. A gateway is started
 * once to learn which classes a start loads. Those that only calls need are taken from their jars.
 */
final class ClassArchive {
  /** The system chooses every port. The neighbours are one socket of ours, which is never read. */
  private static final String REHEARSAL =
      """
      node: {pointCode: 100, countryCode: 49}
      console: {listen: "127.0.0.1:0"}
      signalling: {name: link, transport: tcp, listen: "127.0.0.1:0"}
      mediaGateways: {name: mg, protocol: mgcp, address: "127.0.0.1:%d", listen: "127.0.0.1:0"}
      trunkGroups: {name: x, pointCode: 200, circuits: {cics: 1-2, endpoint: "e/{timeslot}@mg"}}
      sip:
        listen: ["udp:127.0.0.1:0", "tcp:127.0.0.1:0"]
        peers: {name: core, address: "udp:127.0.0.1:%1$d"}
      routes: [{from: x, to: core}, {from: core, to: x}]
      shutdown: {wait: 0s}
      """;

  private static final String WHOLE_JARS = "{isupgw-,jain-sip-,netty-transport-sctp-}*.jar";
  private static final String UNUSED =
      "org/isupgw/(lab|bench|capture)/.*|META-INF/.*|.*-info.class";
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final int LOG_TAIL = 1000;

  private final Path jar;
  private final Path archive;
  private final Path home;

  ClassArchive(Path jar, Path archive) {
    this.jar = jar.toAbsolutePath();
    this.archive = archive.toAbsolutePath();
    home = this.archive.resolveSibling("");
  }

  /** Replaces every archive there is. The JVM trusts one, so it appears only when it is whole. */
  void make() throws IOException, InterruptedException {
    if (!Files.isWritable(home)) {
      throw new IOException("Cannot write " + home + "; run this as its owner.");
    }
    boolean wasThere = Files.exists(archive);
    try (FileChannel lock = FileChannel.open(home.resolve("classes.lock"), CREATE, WRITE)) {
      var unused = lock.lock();
      if (!wasThere && Files.exists(archive)) {
        // Another process has made it while this one waited.
        return;
      }
      removeArchives();
      Path work = Files.createTempDirectory("isupgw-prepare");
      try {
        Path classes = work.resolve("classes.txt");
        rehearse(work, classes);
        Files.write(classes, wholeJars(), APPEND);
        dump(work, classes);
      } finally {
        remove(work);
      }
    }
  }

  private void removeArchives() throws IOException {
    try (DirectoryStream<Path> old = Files.newDirectoryStream(home, "classes-*.{jsa,part}")) {
      for (Path file : old) {
        Files.delete(file);
      }
    }
  }

  private void rehearse(Path work, Path classes) throws IOException, InterruptedException {
    Path log = work.resolve("rehearsal.log");
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    try (DatagramSocket sink = new DatagramSocket(0, loopback)) {
      Files.writeString(work.resolve("gw.yaml"), REHEARSAL.formatted(sink.getLocalPort()));
      Process gateway =
          java(log, "-XX:DumpLoadedClassList=" + classes, "-jar", jar.toString(), "run", "gw.yaml");
      long start = System.nanoTime();
      try {
        while (!Files.readString(log, ISO_8859_1).contains(RunCommand.RUNNING)
            && System.nanoTime() - start < PATIENCE.toNanos()
            && gateway.isAlive()) {
          gateway.waitFor(100, TimeUnit.MILLISECONDS);
        }
      } finally {
        gateway.destroy();
      }
      awaitSuccess(gateway, log);
    }
  }

  private List<String> wholeJars() throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(jar.resolveSibling("lib"), WHOLE_JARS)) {
      for (Path library : jars) {
        try (JarFile file = new JarFile(library.toFile())) {
          file.stream()
              .map(JarEntry::getName)
              .filter(name -> name.endsWith(".class") && !name.matches(UNUSED))
              .forEach(name -> names.add(name.substring(0, name.lastIndexOf('.'))));
        }
      }
    }
    return names;
  }

  private void dump(Path work, Path classes) throws IOException, InterruptedException {
    Path log = work.resolve("dump.log");
    Path part = home.resolve(archive.getFileName() + ".part");
    try {
      awaitSuccess(
          java(
              log,
              "-Xshare:dump",
              "-XX:SharedClassListFile=" + classes,
              "-XX:SharedArchiveFile=" + part,
              "-cp",
              jar.toString()),
          log);
      Files.setPosixFilePermissions(part, PosixFilePermissions.fromString("r--r--r--"));
      try (FileChannel written = FileChannel.open(part, READ)) {
        written.force(true);
      }
      Files.move(part, archive, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
  }

  /** Starts a JVM like this one, in the folder of its log. */
  private static Process java(Path log, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.directory(log.resolveSibling("").toFile()).redirectOutput(log.toFile());
    builder.environment().put(AdminPassword.VARIABLE, UUID.randomUUID().toString());
    builder.environment().remove("ISUPGW_LOG");
    return builder.start();
  }

  private static void awaitSuccess(Process process, Path log)
      throws IOException, InterruptedException {
    try {
      if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
        String text = Files.readString(log, ISO_8859_1).strip();
        throw new IOException(
            "No class archive was made. The program runs without one, but starts more slowly.\n"
                + text.substring(Math.max(0, text.length() - LOG_TAIL)));
      }
    } finally {
      process.destroyForcibly();
    }
  }

  private static void remove(Path folder) throws IOException {
    try (Stream<Path> paths = Files.walk(folder)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
