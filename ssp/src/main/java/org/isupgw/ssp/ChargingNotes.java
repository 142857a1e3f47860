package org.isupgw.ssp;

import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.isupgw.call.Steering;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/** Puts what FurnishChargingInformation brings into the call's record. */
final class ChargingNotes {
  /** A record has room for 64 details. Beyond this many, the last is the latest. */
  static final int MOST = 16;

  private final Steering steering;
  private final Map<String, String> late = new LinkedHashMap<>();
  private @Nullable Consumer<Map<String, String>> record;
  private int count;

  ChargingNotes(Steering steering) {
    this.steering = steering;
  }

  void add(Octets information) {
    BiConsumer<String, String> note = record != null ? late::put : steering::note;
    if (++count > MOST) {
      note.accept("chargingCount", Integer.toString(count));
    }
    String hex = HexFormat.of().formatHex(information.toByteArray());
    note.accept("chargingInformation" + Math.min(count, MOST), hex);
  }

  /** The call is ending, and its record is to wait for the SCF's last word. */
  void holdRecord(Duration atMost) {
    record = steering.call().lateFacts().expect(atMost);
  }

  void releaseRecord() {
    Consumer<Map<String, String>> waiting = record;
    record = null;
    if (waiting != null) {
      waiting.accept(late);
    }
  }
}
