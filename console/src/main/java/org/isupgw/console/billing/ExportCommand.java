package org.isupgw.console.billing;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.Stores;
import org.isupgw.console.http.CdrExport;
import org.isupgw.db.Disk;
import org.isupgw.db.RecordStore;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Exports call records: from the gateway if it runs, and else from its data folder. */
@Command(
    name = "export",
    description = "Exports call records, whether the gateway runs or not.",
    sortOptions = false)
public final class ExportCommand implements Callable<Integer> {
  private static final Duration POLL = Duration.ofMillis(50);

  /** The commands on call records. */
  @Command(
      name = "cdr",
      description = "Works with call records.",
      subcommands = ExportCommand.class)
  public static final class Group {}

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "FILE", description = "The configuration.")
  private Path file = Path.of("");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "PATH",
      description = "A file, which appears only when it is whole. Default: standard output.")
  private @Nullable Path output;

  @Option(
      names = "--format",
      description = "csv or jsonl. Default: csv if the output ends in .csv, else jsonl.")
  private @Nullable String format;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The earliest set-up time: 2026-03-01 or 2026-03-01T12:00:00Z.")
  private String from = "";

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The first set-up time that is too late.")
  private String to = "";

  @Option(names = "--number", description = "Calling or called; with * at the end, its beginning.")
  private String number = "";

  @Option(names = "--trunk-group", paramLabel = "NAME", description = "On either leg.")
  private String trunkGroup = "";

  @Option(names = "--peer", paramLabel = "NAME", description = "On either leg.")
  private String peer = "";

  @Option(names = "--cause", description = "The Q.850 cause value.")
  private String cause = "";

  @Option(
      names = "--failed",
      paramLabel = "true|false",
      description = "Only unanswered, or only answered calls.")
  private String failed = "";

  @Option(names = "--node", paramLabel = "NAME", description = "Only this gateway's records.")
  private String node = "";

  @Option(names = "--charging-id", paramLabel = "ID", description = "Of P-Charging-Vector.")
  private String chargingId = "";

  @Option(names = "--interim", description = "Adds interim records.")
  private boolean interim;

  @Override
  public Integer call() throws ConfigException, IOException {
    Map<String, String> parameters = parameters();
    CdrExport export;
    try {
      export = CdrExport.of(parameters);
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
    if (output == null) {
      // Keeps log lines out of the records.
      System.setOut(System.err);
    }
    Config config = ConfigLoader.load(file);
    Optional<SocketChannel> running = ExportSocket.in(config.dataDir()).connect();
    if (running.isPresent()) {
      try (SocketChannel gateway = running.get()) {
        deliver(out -> ExportSocket.fetch(gateway, parameters, out));
      }
    } else {
      try (RecordStore store = openStopped(config)) {
        deliver(out -> export.write(store, out));
      }
    }
    return ExitCode.OK;
  }

  private Map<String, String> parameters() {
    boolean csv = String.valueOf(output).toLowerCase(Locale.ROOT).endsWith(".csv");
    Map<String, String> all = new LinkedHashMap<>();
    all.put("format", format != null ? format : csv ? "csv" : "jsonl");
    all.putAll(Map.of("from", from, "to", to, "number", number, "trunkGroup", trunkGroup));
    all.putAll(Map.of("peer", peer, "cause", cause, "failed", failed, "node", node));
    if (!chargingId.isEmpty()) {
      // A running gateway of an earlier release would refuse the name.
      all.put("chargingId", chargingId);
    }
    all.put("interim", Boolean.toString(interim));
    return all;
  }

  /** Does what a start would do for the records, so that those in the journal are included. */
  private static RecordStore openStopped(Config config) throws IOException {
    Path lock = config.dataDir().resolve("lock");
    if (Files.notExists(lock)) {
      throw new IOException("No gateway has run in " + config.dataDir() + "; check dataDir.");
    }
    UserPrincipal owner = Files.getOwner(Files.exists(lock) ? lock : config.dataDir());
    if (!owner.equals(self())) {
      // Files that root left there would keep the gateway from starting.
      throw new IOException(
          "%s belongs to %s; run this as that user, as with sudo -u %2$s."
              .formatted(config.dataDir(), owner.getName()));
    }
    RecordStore store = Stores.open(config);
    while (store.status().backlog() > 0 && store.status().problem() == null) {
      LockSupport.parkNanos(POLL.toNanos());
    }
    return store;
  }

  private static UserPrincipal self() throws IOException {
    Path probe = Files.createTempFile("isupgw", null);
    try {
      return Files.getOwner(probe);
    } finally {
      Files.delete(probe);
    }
  }

  private void deliver(Disk.Content records) throws IOException {
    if (output == null) {
      // Not System.out, which hides a full disk.
      records.writeTo(new FileOutputStream(FileDescriptor.out));
      return;
    }
    try {
      deliver(records, output);
    } catch (FileSystemException e) {
      String why =
          e.getReason() != null
              ? e.getReason()
              : "its folder is missing, or not this user's to write";
      throw new IOException("Cannot write " + output + ": " + why + ".", e);
    }
  }

  private static void deliver(Disk.Content records, Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      // A pipe or a device must not be replaced by a file.
      try (OutputStream out = Files.newOutputStream(path)) {
        records.writeTo(out);
      }
      return;
    }
    Path target = Files.exists(path) ? path.toRealPath() : path;
    Disk.partOf(target).toFile().deleteOnExit();
    Disk.replace(target, records);
  }
}
