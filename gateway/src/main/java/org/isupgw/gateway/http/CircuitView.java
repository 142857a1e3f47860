package org.isupgw.gateway.http;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** One circuit, as the API shows it. */
public record CircuitView(String trunkGroup, int cic, State state) {
  /** Whether the circuit could take a call. */
  public enum State {
    IDLE,
    BUSY,
    BLOCKED,
    UNAVAILABLE;

    @JsonValue
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
