package org.isupgw.console.access;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A slow, salted hash of a password (PBKDF2 with HMAC-SHA-256), and its stored form. */
public record PasswordHash(int iterations, byte[] salt, byte[] hash) {
  public static final int ITERATIONS = 600_000;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final HexFormat HEX = HexFormat.of();
  private static final Pattern VERSION =
      Pattern.compile("isupgw-password ([0-9]{1,9}) .*", Pattern.DOTALL);
  private static final Pattern FORMAT_1 =
      Pattern.compile(
          "isupgw-password 1 pbkdf2-sha256 ([1-9][0-9]{0,6}) (\\p{XDigit}{32}) (\\p{XDigit}{64})");

  public static PasswordHash of(String password, int iterations) {
    byte[] salt = new byte[16];
    RANDOM.nextBytes(salt);
    return new PasswordHash(iterations, salt, derive(password, salt, iterations));
  }

  public static boolean isWellFormed(String stored) {
    return FORMAT_1.matcher(stored.strip()).matches();
  }

  public static PasswordHash parse(String stored) {
    Matcher fields = FORMAT_1.matcher(stored.strip());
    if (!fields.matches()) {
      Matcher version = VERSION.matcher(stored);
      boolean newer = version.matches() && Integer.parseInt(version.group(1)) > 1;
      throw new IllegalArgumentException(newer ? "a newer isupgw wrote it" : "it is damaged");
    }
    return new PasswordHash(
        Integer.parseInt(fields.group(1)),
        HEX.parseHex(fields.group(2)),
        HEX.parseHex(fields.group(3)));
  }

  public String format() {
    return "isupgw-password 1 pbkdf2-sha256 "
        + iterations
        + " "
        + HEX.formatHex(salt)
        + " "
        + HEX.formatHex(hash);
  }

  public boolean matches(String password) {
    // HMAC pads its key with zero octets, so "secret\0" would hash like "secret".
    return password.indexOf(0) < 0
        && MessageDigest.isEqual(hash, derive(password, salt, iterations));
  }

  public static byte[] derive(String password, byte[] salt, int iterations) {
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 256))
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK lacks PBKDF2", e);
    }
  }
}
