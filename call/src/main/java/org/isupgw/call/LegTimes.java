package org.isupgw.call;

import java.time.Instant;
import java.util.Map;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.Saved;

/** The details {@code leg1}, {@code leg2} and so on, of a call that service logic steers. */
final class LegTimes {
  /** A record has room for 64 details. Beyond this many legs, the last is the latest. */
  static final int MOST = 16;

  private enum Stage {
    BEGUN,
    ALERTED,
    ANSWERED,
    ENDED
  }

  private final transient CallRecord.Builder record;
  @Saved private final StringBuilder line = new StringBuilder();
  @Saved private int count;
  @Saved private Stage stage = Stage.ENDED;

  /** The record of an adopted call has legs already, and the last of them is answered. */
  LegTimes(CallRecord.Builder record) {
    this.record = record;
    Map<String, String> known = record.build().details();
    while (known.containsKey("leg" + (count + 1))) {
      count++;
    }
    if (count > 0) {
      line.append(known.get("leg" + count));
      stage = Stage.ANSWERED;
    }
  }

  void begun(String target, String number, Instant now) {
    if (++count > MOST) {
      record.detail("legCount", Integer.toString(count));
    }
    stage = Stage.BEGUN;
    line.setLength(0);
    add("to=" + target + " number=" + number + " attemptTime=" + Recorder.TIME.format(now));
  }

  void heard(IsupMessage message, Instant now) {
    if ((stage == Stage.BEGUN || stage == Stage.ALERTED) && CallProgress.isAnswer(message)) {
      stage = Stage.ANSWERED;
      add(" answerTime=" + Recorder.TIME.format(now));
    } else if (stage == Stage.BEGUN && CallProgress.isAlerting(message)) {
      stage = Stage.ALERTED;
      add(" alertTime=" + Recorder.TIME.format(now));
    }
  }

  void ended(Ending ending, Instant now) {
    if (stage != Stage.ENDED) {
      stage = Stage.ENDED;
      add(" releaseTime=" + Recorder.TIME.format(now) + " cause=" + ending.cause().value().value());
      add(" reason=" + ending.reason());
    }
  }

  private void add(String fields) {
    record.detail("leg" + Math.min(count, MOST), line.append(fields).toString());
  }
}
