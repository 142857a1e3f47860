package org.isupgw.inap.ops;

import java.util.List;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/** Which announcement. */
public sealed interface MessageId {
  /** One recorded message (elementaryMessageID), or several in a row (elementaryMessageIDs). */
  record Elementary(List<Integer> ids) implements MessageId {
    public Elementary {
      ids = List.copyOf(ids);
    }
  }

  /** IA5 text to be spoken. */
  record Text(String content, @Nullable Octets attributes) implements MessageId {}

  /** A recorded message with gaps, and what fills them. */
  record Variable(int id, List<Part> parts) implements MessageId {
    public Variable {
      parts = List.copyOf(parts);
    }
  }

  /** A variable part, with its content as it is coded. */
  record Part(PartKind kind, Octets content) {}

  /** What a variable part is. */
  enum PartKind {
    INTEGER,
    NUMBER,
    TIME,
    DATE,
    PRICE
  }
}
