package org.isupgw.config;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A table's file as it was at one moment, compressed in the heap. So what is loaded, digested and
 * kept with a version is the same, however often it is read and whatever happens to the file.
 */
public final class InputFile {
  private static final int BUFFER = 64 << 10;

  /** A wrong file, such as a disk image, must not fill the heap of a gateway that has calls. */
  private static final long LARGEST = Math.min(1 << 30, Runtime.getRuntime().maxMemory() / 4);

  private final Path path;
  private final byte[] compressed;
  private final long size;
  private final String digest;
  private final String checksum;

  private InputFile(Path path, byte[] compressed, long size, String digest, String checksum) {
    this.path = path;
    this.compressed = compressed;
    this.size = size;
    this.digest = digest;
    this.checksum = checksum;
  }

  /** The table that a value of the configuration names. A bad name is an error of that value. */
  static Optional<InputFile> table(Value name) {
    return name.place().document().inputs().table(name);
  }

  static InputFile read(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return read(path, in);
    }
  }

  /** Takes all that the stream has as the contents of that file. */
  public static InputFile read(Path path, InputStream in) throws IOException {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    MessageDigest digest = sha256();
    CRC32C sum = new CRC32C();
    long size = 0;
    try (OutputStream out = new QuickGzip(compressed)) {
      byte[] buffer = new byte[BUFFER];
      for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
        out.write(buffer, 0, length);
        digest.update(buffer, 0, length);
        sum.update(buffer, 0, length);
        size += length;
        if (compressed.size() > LARGEST) {
          throw new IOException("even when compressed it is too large for this heap");
        }
      }
    }
    String hex = HexFormat.of().formatHex(digest.digest());
    return new InputFile(path, compressed.toByteArray(), size, hex, Inputs.checksum(size, sum));
  }

  /** For messages. The file there may say something else by now. */
  public Path path() {
    return path;
  }

  public InputStream open() throws IOException {
    return new GZIPInputStream(gzip(), BUFFER);
  }

  /** In whichever encoding it was saved. */
  public BufferedReader text() throws IOException {
    return ConfigText.open(this);
  }

  /** The contents in the form of RFC 1952. */
  public InputStream gzip() {
    return new ByteArrayInputStream(compressed);
  }

  public int compressedSize() {
    return compressed.length;
  }

  /** In octets, as on the disk. */
  public long size() {
    return size;
  }

  /** SHA-256 of the contents, in hex. */
  public String digest() {
    return digest;
  }

  String checksum() {
    return checksum;
  }

  @Override
  public String toString() {
    return path.toString();
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, BUFFER);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
