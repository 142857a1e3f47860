package org.isupgw.isup;

import java.util.Optional;

/** Decides what the codes set aside for national use mean. */
public enum Dialect {
  /** No national codes. It serves Q.767, ETSI ISUP and the Hungarian ISUP-N3. */
  ITU,
  /** Deutsche Telekom's T-ISUP (163 TR 75.98). */
  GERMAN;

  /** The message type with this code, or {@link MessageType#UNKNOWN}. */
  public MessageType messageType(int code) {
    return MessageType.of(this, code);
  }

  /** The parameter that this code stands for in a message of this type, if it is known. */
  public Optional<Parameter<?>> parameter(MessageType type, int code) {
    if (this == ITU && Parameters.isGerman(code)) {
      return Optional.empty();
    }
    Parameter<?> listed = type.parts().find(code);
    return Optional.ofNullable(listed != null ? listed : Parameters.withCode(code));
  }
}
