package org.isupgw.console.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.isupgw.config.Config;
import org.isupgw.db.Disk;
import org.isupgw.db.shared.SharedEntries;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The password of the user {@code admin}. */
public final class AdminPassword {
  public static final String VARIABLE = "ISUPGW_ADMIN_PASSWORD";

  static final String FILE = "admin-password";

  private static final Logger LOG = LoggerFactory.getLogger(AdminPassword.class);

  /** Without look-alikes such as l and 1; 20 of them make 99 bits. */
  private static final String ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

  private static final int LENGTH = 20;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** Among a pair's entries. */
  private static final String ID = "password";

  /** No password has it. */
  private static final String UNSETTLED = new PasswordHash(1, new byte[16], new byte[32]).format();

  /** Null if there is no data folder. */
  private final @Nullable Path file;

  /** The hash of a password that was given, which holds on this gateway whatever is stored. */
  private final @Nullable String given;

  private final Consumer<String> showOnce;
  private volatile String stored = UNSETTLED;
  private SharedEntries.@Nullable Kind shared;

  /** Whether the operator has deleted the file of a password that the pair still has. */
  private boolean lost;

  /** A given password is stored nowhere, so a slow hash would protect nothing. */
  private AdminPassword(@Nullable Path file, @Nullable String given, Consumer<String> showOnce) {
    this.file = file;
    this.given = given == null ? null : PasswordHash.of(given, 1).format();
    this.showOnce = showOnce;
  }

  /** A password that cannot be changed. */
  public static AdminPassword of(String password) {
    return new AdminPassword(null, password, none -> {});
  }

  /**
   * The password in the environment, else the one whose hash is in the data folder, else a new one.
   *
   * @param showOnce gets a new password, which cannot be had again
   * @throws IOException with a line for the operator
   */
  public static AdminPassword load(
      Path dataDir, Map<String, String> environment, Consumer<String> showOnce) throws IOException {
    AdminPassword password = read(dataDir, environment, showOnce);
    if (password.isUnsettled()) {
      showOnce.accept(password.make());
    }
    return password;
  }

  /** As {@link #load}, but a member of a pair makes a password only when it has asked the pair. */
  public static AdminPassword forGateway(
      Config config, Map<String, String> environment, Consumer<String> showOnce)
      throws IOException {
    return config.pair().isPresent() || SharedEntries.areIn(config.dataDir())
        ? read(config.dataDir(), environment, showOnce)
        : load(config.dataDir(), environment, showOnce);
  }

  private static AdminPassword read(
      Path dataDir, Map<String, String> environment, Consumer<String> showOnce) throws IOException {
    String given = environment.getOrDefault(VARIABLE, "");
    Path file = dataDir.resolve(FILE);
    AdminPassword password = new AdminPassword(file, given.isEmpty() ? null : given, showOnce);
    try {
      if (given.isEmpty() && Files.exists(file)) {
        password.stored = PasswordHash.parse(Files.readString(file, ISO_8859_1)).format();
      }
    } catch (IOException | IllegalArgumentException e) {
      throw unusable(file, e);
    }
    return password;
  }

  /** A new random password. */
  public static String generate() {
    StringBuilder password = new StringBuilder();
    RANDOM.ints(LENGTH, 0, ALPHABET.length()).forEach(i -> password.append(ALPHABET.charAt(i)));
    return password.toString();
  }

  /** In the stored form of a {@link PasswordHash}. */
  public String hash() {
    return given == null ? stored : given;
  }

  /** Stores a new hash, unless the password comes from the environment. */
  public synchronized void change(String newHash) throws IOException {
    if (given != null || file == null) {
      throw new Refusal(
          409,
          "The password of admin was given at the start; change " + VARIABLE + " and restart.");
    }
    store(file, newHash);
    stored = newHash;
    if (shared != null) {
      shared.change(Map.of(ID, newHash), List.of());
    }
  }

  /** Makes the stored password that of a pair. One that was given is not the pair's. */
  synchronized void share(SharedEntries.Kind kind) {
    shared = kind;
    lost = isUnsettled() && kind.present().containsKey(ID);
    kind.join(stored.equals(UNSETTLED) ? Map.of() : Map.of(ID, stored), this::follow);
  }

  /** Makes a password if the pair has none, or has lost it. It is shown only if it holds. */
  void settle(Runnable catchUp) throws IOException {
    String password;
    String made;
    boolean proposed;
    synchronized (this) {
      if (shared == null || !isUnsettled()) {
        return;
      }
      password = make();
      made = stored;
      proposed = !lost;
      lost = false;
      if (proposed) {
        shared.propose(ID, made);
        follow();
      } else {
        shared.change(Map.of(ID, made), List.of());
      }
    }
    catchUp.run();
    if (stored.equals(made)) {
      showOnce.accept(password);
      if (proposed) {
        LOG.warn(
            "That password holds on both members, unless the other one has a password already");
      }
    }
  }

  /** A password that an operator has used does not give way to one that a new member brings. */
  synchronized void noteLogin() {
    if (shared != null && given == null) {
      shared.confirm(ID, stored);
    }
  }

  /** The file is kept also while a password is given, since its absence asks for a new one. */
  private synchronized void follow() {
    String pairs = shared == null || lost ? null : shared.present().get(ID);
    if (pairs == null || pairs.equals(stored) || !PasswordHash.isWellFormed(pairs)) {
      return;
    }
    if (given == null) {
      LOG.info("The password of admin is now the one that the other member has");
    }
    stored = pairs;
    try {
      if (file != null) {
        store(file, pairs);
      }
    } catch (IOException e) {
      LOG.error("Cannot write {} ({})", file, e.getMessage());
    }
  }

  private boolean isUnsettled() {
    return hash().equals(UNSETTLED);
  }

  private String make() throws IOException {
    Path target = Objects.requireNonNull(file);
    Path dataDir = target.toAbsolutePath().resolveSibling("");
    String password = generate();
    String hash = PasswordHash.of(password, PasswordHash.ITERATIONS).format();
    try {
      if (!Files.isDirectory(dataDir)) {
        Files.createDirectories(dataDir);
      }
      store(target, hash);
    } catch (IOException e) {
      throw unusable(target, e);
    }
    stored = hash;
    return password;
  }

  private static IOException unusable(Path file, Exception cause) {
    return new IOException(
        cause instanceof FileSystemException
            ? "Cannot use %s. Let this user write its folder, or set %s.".formatted(file, VARIABLE)
            : "Cannot use %s: %s. Delete it to get a new password, or set %s."
                .formatted(file, cause.getMessage(), VARIABLE),
        cause);
  }

  private static void store(Path file, String hash) throws IOException {
    Disk.replace(file, Disk.Mode.PRIVATE, out -> out.write((hash + "\n").getBytes(ISO_8859_1)));
  }
}
