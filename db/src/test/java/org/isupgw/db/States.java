package org.isupgw.db;

import static org.isupgw.db.Calls.NOON;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** States for tests, and the records of calls that are up. */
final class States {
  private States() {}

  /** A state given as JSON, with single quotes for double ones. */
  record Json(String text) implements Savable {
    @Override
    public ObjectNode toJson() {
      return (ObjectNode) RecordJson.parse(text.replace('\'', '"')).object();
    }
  }

  /** Most of it never changes. */
  static Json dialog(int cseq) {
    return new Json("{'sip':{'cseq':%d,'route':'%s'},'cic':7}".formatted(cseq, "r".repeat(300)));
  }

  /** Answered at noon, and noted so long after. */
  static CallRecord up(String id, long ms) {
    return CallRecord.builder(id, NOON)
        .type(RecordType.INTERRUPTED)
        .called("+3612345678")
        .answerTime(NOON)
        .releaseTime(NOON.plusMillis(ms))
        .build();
  }

  static CallRecord ended(String id) {
    return up(id, 0).toBuilder().type(RecordType.FINAL).cause(16).build();
  }
}
