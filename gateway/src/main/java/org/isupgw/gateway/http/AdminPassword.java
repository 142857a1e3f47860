package org.isupgw.gateway.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The password of the user {@code admin}. */
public final class AdminPassword {
  public static final String VARIABLE = "ISUPGW_ADMIN_PASSWORD";

  static final String FILE = "admin-password";

  /** Without look-alikes such as l and 1; 20 of them make 99 bits. */
  private static final String ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

  private static final int LENGTH = 20;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Predicate<String> slowCheck;

  /** A quick digest of the right password, once that has been seen. It is never stored. */
  private volatile byte @Nullable [] verified;

  AdminPassword(Predicate<String> slowCheck) {
    this.slowCheck = slowCheck;
  }

  /** A password that is kept nowhere. */
  public static AdminPassword of(String password) {
    AdminPassword known = new AdminPassword(attempt -> false);
    known.verified = digest(password);
    return known;
  }

  /**
   * The password in the environment, else the one whose hash is in the data folder, else a new one.
   *
   * @param showOnce gets a new password, which cannot be had again
   * @throws IOException with a line for the operator
   */
  public static AdminPassword load(
      Path dataDir, Map<String, String> environment, Consumer<String> showOnce) throws IOException {
    String given = environment.getOrDefault(VARIABLE, "");
    if (!given.isEmpty()) {
      return of(given);
    }
    Path file = dataDir.resolve(FILE);
    try {
      if (Files.exists(file)) {
        return new AdminPassword(PasswordHash.parse(Files.readString(file, ISO_8859_1))::matches);
      }
      String password = generate();
      store(PasswordHash.of(password), dataDir);
      showOnce.accept(password);
      return of(password);
    } catch (FileSystemException e) {
      throw new IOException(
          "Cannot use " + file + ". Let this user write its folder, or set " + VARIABLE + ".", e);
    } catch (IOException e) {
      throw new IOException(
          "Cannot use %s: %s. Delete it to get a new password, or set %s."
              .formatted(file, e.getMessage(), VARIABLE),
          e);
    }
  }

  /** A new random password. */
  public static String generate() {
    StringBuilder password = new StringBuilder();
    RANDOM.ints(LENGTH, 0, ALPHABET.length()).forEach(i -> password.append(ALPHABET.charAt(i)));
    return password.toString();
  }

  boolean matches(String attempt) {
    if (verified == null) {
      learnFrom(attempt);
    }
    return MessageDigest.isEqual(digest(attempt), verified);
  }

  /** One at a time, so that wrong guesses cannot take every core from the calls. */
  private synchronized void learnFrom(String attempt) {
    if (verified == null && slowCheck.test(attempt)) {
      verified = digest(attempt);
    }
  }

  /** The JDK creates a temporary file for its owner only, and the rename makes it appear whole. */
  private static void store(PasswordHash hash, Path dataDir) throws IOException {
    if (!Files.isDirectory(dataDir)) {
      Files.createDirectories(dataDir);
    }
    Path draft = Files.createTempFile(dataDir, FILE, ".new");
    try {
      Files.writeString(draft, hash.format(), WRITE, SYNC);
      Files.move(draft, dataDir.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static byte[] digest(String password) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(password.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this JDK lacks SHA-256", e);
    }
  }
}
