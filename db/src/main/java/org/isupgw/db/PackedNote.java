package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * The whole entry of a survivor, compressed. Until its call changes, which may take hours, the
 * journal has no value that it shares with the caller, and must hold a copy of its own.
 */
final class PackedNote implements Supplier<Note> {
  private final byte[] packed;

  PackedNote(byte[] entry) {
    ByteArrayOutputStream octets = new ByteArrayOutputStream();
    int json = JournalEntry.CHECKSUM_LENGTH + 2;
    try (OutputStream out = new DeflaterOutputStream(octets)) {
      out.write(entry, json, entry.length - json - 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    packed = octets.toByteArray();
  }

  @Override
  public Note get() {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
      JournalEntry.Noted entry = new JournalEntry.Noted(new String(in.readAllBytes(), UTF_8));
      return new NoteChain(entry.key(), entry, 0).get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
