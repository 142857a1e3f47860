package org.isupgw.mapping;

import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RawParameter;

/** Lets headers win over an enclosed message without wearing it down (RFC 3398 7.2.1.1). */
final class Enclosed {
  private Enclosed() {}

  /**
   * Headers say less than parameters do, so reading even faithful ones loses detail. A parameter is
   * therefore replaced only where the headers that came read otherwise than faithful ones would.
   *
   * @param heard the enclosed message with the headers that came laid over it
   * @param faithful the same with the headers that we would have written for it
   */
  static IsupMessage merge(IsupMessage enclosed, IsupMessage heard, IsupMessage faithful) {
    IsupMessage merged = enclosed;
    for (int code : heard.parameters().stream().mapToInt(RawParameter::code).distinct().toArray()) {
      List<RawParameter> told = withCode(heard, code);
      if (!told.equals(withCode(faithful, code)) && !told.equals(withCode(enclosed, code))) {
        merged = merged.with(told.get(0));
        for (RawParameter more : told.subList(1, told.size())) {
          merged = merged.adding(more);
        }
      }
    }
    return merged;
  }

  private static List<RawParameter> withCode(IsupMessage message, int code) {
    return message.parameters().stream().filter(raw -> raw.code() == code).toList();
  }
}
