package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;

/** A place in the order of records, from which a search goes on. */
public record RecordKey(Instant setupTime, String node, long sequence, String id) {
  static final Comparator<RecordKey> ORDER =
      Comparator.comparing(RecordKey::setupTime)
          .thenComparing(RecordKey::node)
          .thenComparingLong(RecordKey::sequence)
          .thenComparing(RecordKey::id);

  static RecordKey of(StoredRecord record) {
    CallRecord call = record.call();
    return new RecordKey(call.setupTime(), record.node(), record.sequence(), call.id());
  }

  /** Throws IllegalArgumentException unless the text came from {@link #token}. */
  public static RecordKey parse(String token) {
    String[] parts = new String(Base64.getUrlDecoder().decode(token), UTF_8).split("\n", -1);
    if (parts.length != 4) {
      throw new IllegalArgumentException("not the key of a record");
    }
    return new RecordKey(
        Storable.time(Instant.ofEpochMilli(Long.parseLong(parts[0]))),
        Storable.text(parts[1], Storable.WORD),
        Long.parseLong(parts[2]),
        Storable.text(parts[3], Storable.WORD));
  }

  /** As text that needs no escaping in a URL. */
  public String token() {
    String parts = setupTime.toEpochMilli() + "\n" + node + "\n" + sequence + "\n" + id;
    return Base64.getUrlEncoder().withoutPadding().encodeToString(parts.getBytes(UTF_8));
  }
}
