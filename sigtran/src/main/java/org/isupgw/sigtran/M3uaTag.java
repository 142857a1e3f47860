package org.isupgw.sigtran;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The M3UA parameters that are read or sent (RFC 4666 3.2), with the lengths of their values. */
enum M3uaTag {
  ROUTING_CONTEXT(0x0006, M3uaTag::words),
  DIAGNOSTIC_INFORMATION(0x0007, length -> true),
  HEARTBEAT_DATA(0x0009, length -> true),
  TRAFFIC_MODE_TYPE(0x000B, M3uaTag::oneWord),
  ERROR_CODE(0x000C, M3uaTag::oneWord),
  STATUS(0x000D, M3uaTag::oneWord),
  ASP_IDENTIFIER(0x0011, M3uaTag::oneWord),
  AFFECTED_POINT_CODE(0x0012, M3uaTag::words),
  NETWORK_APPEARANCE(0x0200, M3uaTag::oneWord),
  USER_CAUSE(0x0204, M3uaTag::oneWord),
  CONGESTION_INDICATIONS(0x0205, M3uaTag::oneWord),
  PROTOCOL_DATA(0x0210, length -> length >= M3uaMessage.LABEL);

  private static final List<M3uaTag> ALL = List.of(values());

  final int code;

  @SuppressWarnings("ImmutableEnumChecker") // each is a pure function
  final IntPredicate allowsLength;

  M3uaTag(int code, IntPredicate allowsLength) {
    this.code = code;
    this.allowsLength = allowsLength;
  }

  static @Nullable M3uaTag of(int code) {
    for (M3uaTag tag : ALL) {
      if (tag.code == code) {
        return tag;
      }
    }
    return null;
  }

  private static boolean oneWord(int length) {
    return length == 4;
  }

  private static boolean words(int length) {
    return length > 0 && length % 4 == 0;
  }
}
