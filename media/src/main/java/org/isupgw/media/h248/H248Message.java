package org.isupgw.media.h248;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A message (RFC 3525 8.3).
 *
 * @param version 0 if the header could not be read
 * @param sender the message identifier, mId
 * @param parts transactions, replies, pendings and acknowledgements, or one error descriptor
 * @param fault what ended the reading early; the parts before it are whole
 */
public record H248Message(int version, String sender, List<Item> parts, @Nullable Fault fault) {
  /** {@code request} is the id of the transaction request that was being read, or -1. */
  public record Fault(String reason, long request) {}

  public H248Message {
    parts = List.copyOf(parts);
  }

  public static H248Message of(int version, String sender, Item part) {
    return new H248Message(version, sender, List.of(part), null);
  }

  public byte[] octets() {
    String body = parts.stream().map(Item::text).collect(Collectors.joining("\r\n"));
    return ("MEGACO/" + version + " " + sender + "\r\n" + body).getBytes(ISO_8859_1);
  }
}
