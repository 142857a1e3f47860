package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jdbi.v3.core.Jdbi;

/** A PostgreSQL server of a test's own, from Debian's package, on a free port. */
public final class Postgres implements AutoCloseable {
  private static final String USER = "isupgw";
  private static final String PASSWORD = "sesame: &=?";

  /** The server refuses to run as root. */
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

  private final Path programs;
  private final Path folder = Files.createTempDirectory("postgres");
  private final String host;
  private final int port;
  private int databases;

  private Postgres(String host) throws IOException {
    this.host = host;
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
  }

  /** Returns once the server takes connections. */
  public static Postgres create() throws IOException {
    return create("127.0.0.1");
  }

  /** One that listens on this address of a test's own network, and admits that network. */
  public static Postgres create(String host) throws IOException {
    Postgres server = new Postgres(host);
    Path password = Files.writeString(server.folder.resolve("password"), PASSWORD);
    if (ROOT) {
      for (Path path : List.of(server.folder, password)) {
        Files.setOwner(
            path,
            path.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
      }
    }
    server.run(
        "initdb",
        "-Ddata",
        "-U" + USER,
        "--pwfile=password",
        "-Ascram-sha-256",
        "-EUTF8",
        "--no-locale",
        "--no-sync");
    Files.writeString(
        server.folder.resolve("data/pg_hba.conf"), "host all all samenet scram-sha-256\n");
    server.start();
    return server;
  }

  /** Starts it again after {@link #crash}. */
  public void start() throws IOException {
    String options = "-h " + host + " -p " + port + " -k '' -F";
    run("pg_ctl", "start", "-Ddata", "-llog", "-t300", "-o", options);
  }

  /** Stops it without a checkpoint. */
  public void crash() throws IOException {
    run("pg_ctl", "stop", "-Ddata", "-mimmediate", "-t300");
  }

  /** An empty database that sorts text by the rules of a language, as most do. */
  public PostgresLogin newDatabase() {
    String name = "records" + ++databases;
    Jdbi.create(url("postgres"), USER, PASSWORD)
        .useHandle(
            admin ->
                admin.execute(
                    "CREATE DATABASE "
                        + name
                        + " TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'de-u-ka-shifted'"));
    return new PostgresLogin(url(name), USER, PASSWORD);
  }

  @Override
  public void close() throws IOException {
    if (Files.exists(folder.resolve("data/postmaster.pid"))) {
      crash();
    }
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private String url(String database) {
    return "jdbc:postgresql://" + host + ":" + port + "/" + database;
  }

  private void run(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--init-groups"));
    }
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command + " failed: " + output);
    }
  }
}
