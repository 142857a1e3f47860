package org.isupgw.config;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;

/** The text of a file, however an editor saved it. */
final class ConfigText {
  /** Tens of thousands of routes, and a node tree that still fits a small heap. */
  static final int LARGEST = 2 << 20;

  private static final char BYTE_ORDER_MARK = 0xFEFF;
  private static final char NO_BREAK_SPACE = 0xA0;

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private ConfigText() {}

  static String read(Path file) throws ConfigException {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw new ConfigException(name, 0, "this is a folder", "name the YAML file in it");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] octets = in.readNBytes(LARGEST + 1);
      checkSize(name, octets.length);
      return decode(octets);
    } catch (NoSuchFileException e) {
      throw new ConfigException(name, 0, "no such file", "check the path");
    } catch (AccessDeniedException e) {
      throw new ConfigException(name, 0, "permission denied", "let this user read the file");
    } catch (IOException e) {
      throw new ConfigException(
          name, 0, "cannot be read (" + e.getMessage() + ")", "check the path");
    }
  }

  /** For a file of any size, which is read twice: first to learn whether it is Unicode. */
  static BufferedReader open(InputFile file) throws IOException {
    Charset form;
    try (InputStream in = file.open()) {
      form = UnicodeForm.of(in.readNBytes(4));
    }
    try (Reader trial = new InputStreamReader(file.open(), form.newDecoder())) {
      trial.transferTo(Writer.nullWriter());
    } catch (CharacterCodingException e) {
      form = WINDOWS;
    }
    return new BufferedReader(new InputStreamReader(file.open(), form));
  }

  static void checkSize(String name, int size) throws ConfigException {
    if (size > LARGEST) {
      throw new ConfigException(
          name, 0, "the file is larger than 2 MiB", "check that it is the right one");
    }
  }

  /** Evens out what is not seen on the screen, such as no-break spaces copied from a web page. */
  static String tidy(String text) {
    String plain = text.replace(String.valueOf(BYTE_ORDER_MARK), "").replace(NO_BREAK_SPACE, ' ');
    return Normalizer.normalize(plain.replaceAll("\r\n?", "\n"), Normalizer.Form.NFC);
  }

  private static String decode(byte[] octets) {
    try {
      return UnicodeForm.of(octets).newDecoder().decode(ByteBuffer.wrap(octets)).toString();
    } catch (CharacterCodingException e) {
      return new String(octets, WINDOWS);
    }
  }
}
