package org.isupgw.gateway.in;

import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.gateway.call.Steering;
import org.isupgw.isup.Octets;
import org.jspecify.annotations.Nullable;

/** Puts what FurnishChargingInformation brings into the call's record. */
final class ChargingNotes {
  /** A record has room for 64 details. Beyond this many, the last is the latest. */
  static final int MOST = 8;

  private final Steering steering;
  private final Map<String, String> late = new LinkedHashMap<>();
  private @Nullable Consumer<Map<String, String>> record;
  private int count;

  ChargingNotes(Steering steering) {
    this.steering = steering;
  }

  void add(Octets information) {
    count = Math.min(count + 1, MOST);
    String key = "chargingInformation" + count;
    String value = HexFormat.of().formatHex(information.toByteArray());
    if (record != null) {
      late.put(key, value);
    } else {
      steering.note(key, value);
      steering.call().checkpoint();
    }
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
