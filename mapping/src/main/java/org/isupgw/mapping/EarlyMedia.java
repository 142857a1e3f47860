package org.isupgw.mapping;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.sdp.Direction;

/**
 * The P-Early-Media header (RFC 5009), which only trusted peers are sent. Its directions are the
 * callee's.
 */
public final class EarlyMedia {
  private static final String NAME = "P-Early-Media";

  private EarlyMedia() {}

  /** For our INVITE. */
  public static SipHeaders supported(SipTrunk trunk) {
    return trunk.trusted() ? SipHeaders.of(NAME, "supported") : SipHeaders.NONE;
  }

  /** Whether the sender of this INVITE is to be told of early media (8.2). */
  public static boolean isWanted(SipHeaders invite, SipTrunk trunk) {
    return trunk.trusted() && invite.first(NAME).isPresent();
  }

  /** One direction stands for all media lines. */
  public static SipHeaders header(Direction direction) {
    return SipHeaders.of(NAME, direction.attribute());
  }

  /** Those of a message, in order. If there are none, it says nothing of early media. */
  public static List<Direction> directions(SipHeaders message) {
    List<Direction> all = new ArrayList<>(0);
    for (String item : message.items(NAME)) {
      for (Direction direction : Direction.values()) {
        if (direction.attribute().equalsIgnoreCase(item)) {
          all.add(direction);
        }
      }
    }
    return all;
  }

  /** That for the media line at this place, from 0. The last holds for all further lines (8). */
  public static Direction ofLine(List<Direction> directions, int place) {
    return directions.get(Math.min(place, directions.size() - 1));
  }
}
