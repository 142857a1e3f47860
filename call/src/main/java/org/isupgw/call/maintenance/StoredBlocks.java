package org.isupgw.call.maintenance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.isupgw.config.NetworkConfig;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.db.Disk;
import org.isupgw.db.shared.SharedEntries;
import org.isupgw.isup.Cic;
import org.isupgw.isup.PointCode;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The operator's blocks, on disk. They go by network, point code and CIC, as the far exchange knows
 * them, so they outlast the renaming of a trunk group. A network is stored with its name and our
 * identity in it, so they also outlast a change of either. For any thread.
 */
public final class StoredBlocks {
  static final String FILE = "blocked-circuits";
  private static final Logger LOG = LoggerFactory.getLogger(StoredBlocks.class);

  /** Many times what the most circuits that can be configured would take. */
  private static final int LARGEST = 16 << 20;

  private record Circuit(Destination exchange, Cic cic) {}

  private final Path file;
  private volatile List<NetworkConfig> networks;
  private volatile Map<Destination, Set<Cic>> blocked = Map.of();
  private SharedEntries.@Nullable Kind shared;
  private volatile Runnable watcher = () -> {};

  private StoredBlocks(Path folder, List<NetworkConfig> networks) {
    file = folder.resolve(FILE);
    this.networks = networks;
  }

  /**
   * A missing file means no blocks. The exception's message is a line for the operator.
   *
   * @param networks the default one first
   */
  public static StoredBlocks open(Path dataDir, List<NetworkConfig> networks) throws IOException {
    StoredBlocks blocks = new StoredBlocks(dataDir, networks);
    try (InputStream in = Files.newInputStream(blocks.file)) {
      blocks.blocked = BlockFile.parse(new String(in.readNBytes(LARGEST), UTF_8), networks.get(0));
    } catch (NoSuchFileException neverBlocked) {
      return blocks;
    } catch (IllegalArgumentException e) {
      throw new IOException(
          "Cannot use %s: %s. Restore it from a backup, or delete it to start with no circuit blocked."
              .formatted(blocks.file, e.getMessage()),
          e);
    } catch (IOException e) {
      throw new IOException(
          "Cannot read %s (%s). Let this user read it.".formatted(blocks.file, e.getMessage()), e);
    }
    blocks.take(blocks.inPresentNetworks(blocks.blocked));
    return blocks;
  }

  /** Makes them a member's copy of the pair's blocks. */
  public synchronized void share(SharedEntries entries) {
    SharedEntries.Kind kind = entries.kind("block");
    shared = kind;
    kind.join(
        entries(blocked),
        () -> {
          follow(kind);
          watcher.run();
        });
  }

  /** Says who hears of the changes that come from the other member, in place of any before. */
  void watch(Runnable changed) {
    watcher = changed;
  }

  /** Takes the networks of another configuration. Each block stays with its network. */
  synchronized void configure(List<NetworkConfig> next) {
    if (next.equals(networks)) {
      return;
    }
    Map<String, String> before = entries(blocked);
    networks = next;
    blocked = inPresentNetworks(blocked);
    Map<String, String> after = entries(blocked);
    if (after.equals(before)) {
      return;
    }
    writeOrLog();
    if (shared != null) {
      Set<String> gone = new HashSet<>(before.keySet());
      gone.removeAll(after.keySet());
      after.entrySet().removeAll(before.entrySet());
      shared.change(after, gone);
    }
  }

  /** As they are now, by {@link #present} destination. The map never changes. */
  Map<Destination, Set<Cic>> all() {
    return blocked;
  }

  public Set<Cic> to(Destination exchange) {
    return blocked.getOrDefault(present(exchange), Set.of());
  }

  /**
   * The same exchange in the configured network that has the identity of its own, or else the name.
   * Blocks of a network that is gone stay as they are, in case it comes back.
   */
  Destination present(Destination exchange) {
    NetworkConfig stored = exchange.network();
    List<NetworkConfig> now = networks;
    return now.stream()
        .filter(stored::hasIdentityOf)
        .findFirst()
        .or(() -> now.stream().filter(it -> it.name().equals(stored.name())).findFirst())
        .orElse(stored)
        .destination(exchange.pointCode());
  }

  /** Returns once the change would survive a power cut. */
  public synchronized void set(Destination given, Collection<Cic> cics, boolean block)
      throws IOException {
    Destination exchange = present(given);
    Set<Cic> changed = new HashSet<>(to(exchange));
    cics.forEach(block ? changed::add : changed::remove);
    Map<Destination, Set<Cic>> next = new HashMap<>(blocked);
    next.put(exchange, Set.copyOf(changed));
    next.values().removeIf(Set::isEmpty);
    write(next);
    blocked = next;
    if (shared == null) {
      return;
    }
    Set<Cic> named = Set.copyOf(cics);
    Map<String, String> entries = entries(Map.of(exchange, named));
    if (block) {
      shared.change(entries, Set.of());
      return;
    }
    // An entry may still have a former name of the network.
    Set<String> ids = new HashSet<>(entries.keySet());
    read(
        shared,
        (id, circuit) -> {
          if (circuit.exchange().equals(exchange) && named.contains(circuit.cic())) {
            ids.add(id);
          }
        });
    shared.change(Map.of(), ids);
  }

  private synchronized void follow(SharedEntries.Kind kind) {
    Map<Destination, Set<Cic>> next = new HashMap<>();
    read(
        kind, (id, it) -> next.computeIfAbsent(it.exchange(), no -> new HashSet<>()).add(it.cic()));
    take(next);
  }

  private void read(SharedEntries.Kind kind, BiConsumer<String, Circuit> reader) {
    kind.present()
        .forEach((id, value) -> circuit(id, value).ifPresent(it -> reader.accept(id, it)));
  }

  private Optional<Circuit> circuit(String id, String value) {
    try {
      List<String> fields = List.of(id.split("/", 3));
      Cic cic = new Cic(Integer.parseInt(fields.size() < 2 ? "" : fields.get(1)));
      NetworkConfig network = value.isEmpty() ? networks.get(0) : BlockFile.network(value);
      return Optional.of(
          new Circuit(present(network.destination(PointCode.parse(fields.get(0)))), cic));
    } catch (IllegalArgumentException e) {
      LOG.warn("This version cannot read the pair's block {}", id);
      return Optional.empty();
    }
  }

  /**
   * Each blocked circuit is an entry of its own, such as 200/17 in the default network. Elsewhere
   * it is 200/17/abroad, which an earlier release passes over. The value is the network.
   */
  private Map<String, String> entries(Map<Destination, Set<Cic>> circuits) {
    Map<String, String> entries = new HashMap<>();
    circuits.forEach(
        (exchange, cics) -> {
          NetworkConfig network = exchange.network();
          String name = network.isDefault() ? "" : "/" + network.name();
          String value = isTheOnlyOne(network) ? "" : BlockFile.text(network);
          cics.forEach(
              cic -> entries.put(exchange.pointCode().value() + "/" + cic.value() + name, value));
        });
    return entries;
  }

  private boolean isTheOnlyOne(NetworkConfig network) {
    return networks.equals(List.of(network));
  }

  private Map<Destination, Set<Cic>> inPresentNetworks(Map<Destination, Set<Cic>> stored) {
    Map<Destination, Set<Cic>> next = new HashMap<>();
    stored.forEach(
        (far, cics) -> next.computeIfAbsent(present(far), no -> new HashSet<>()).addAll(cics));
    return next;
  }

  private void take(Map<Destination, Set<Cic>> next) {
    if (!next.equals(blocked)) {
      blocked = next;
      writeOrLog();
    }
  }

  private void writeOrLog() {
    try {
      write(blocked);
    } catch (IOException e) {
      LOG.error("{}", e.getMessage());
    }
  }

  private void write(Map<Destination, Set<Cic>> next) throws IOException {
    boolean withNetworks = !next.keySet().stream().allMatch(far -> isTheOnlyOne(far.network()));
    try {
      Disk.replace(file, out -> out.write(BlockFile.format(next, withNetworks).getBytes(UTF_8)));
    } catch (IOException e) {
      throw new IOException(
          "Cannot write %s (%s). Free space there, or let this user write the folder."
              .formatted(file, e.getMessage()),
          e);
    }
  }
}
