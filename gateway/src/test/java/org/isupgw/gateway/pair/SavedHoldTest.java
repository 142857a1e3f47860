package org.isupgw.gateway.pair;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.isupgw.call.SavedHold;
import org.isupgw.call.core.Estate;
import org.isupgw.db.pair.PairRow;
import org.isupgw.isup.service.TraceStage;
import org.junit.jupiter.api.Test;

/** The stored form of a circuit that is held for a trace, as the other member of a pair gets it. */
class SavedHoldTest {
  @Test
  void holdOfVersion1GoesFromItsRowIntoTheEstateAndBack() throws IOException {
    String stored;
    try (InputStream in = SavedHoldTest.class.getResourceAsStream("/saved-hold-1.json")) {
      stored = new String(in.readAllBytes(), UTF_8).strip();
    }
    PairRow.Key key = Saved.ofFarewell("0b0f6c1e-3c5a-3d55-9a52-0d6e0e6f2a10");

    Saved saved = SavedText.read(new PairRow(key, 5, false, null, stored)).orElseThrow();
    Estate estate = Saved.estate(Map.of(key, saved), 5, false, Duration.ZERO);

    assertThat(estate.farewells()).isEmpty();
    SavedHold hold = estate.holds().get(0);
    assertThat(hold.held().trace().orElseThrow().stage()).isEqualTo(TraceStage.KEPT);
    assertThat(hold.held().heldUntil()).contains(Instant.parse("2026-03-01T10:30:00Z"));
    assertThat(saved.toRow(key, 1).state()).isEqualTo(stored);
  }
}
