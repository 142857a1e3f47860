package org.isupgw.isup.circuit;

import org.isupgw.isup.Cic;

/** What a continuity check puts on a B-channel. Each method returns what takes it off again. */
public interface CheckEquipment {
  Runnable loop(Cic cic);

  /** Sends the check tone. {@code heard} runs later, on the call loop, if the tone comes back. */
  Runnable tone(Cic cic, Runnable heard);
}
