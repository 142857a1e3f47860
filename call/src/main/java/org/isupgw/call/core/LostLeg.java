package org.isupgw.call.core;

import java.util.function.Consumer;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.Signalled;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * Stands for a saved leg that cannot be adopted, while its call is ended and gets its record.
 *
 * @param abandon tells its far end, as far as that can be done
 */
record LostLeg(
    Kind kind, String name, @Nullable Cic cic, Signalled signalled, Consumer<Ending> abandon)
    implements Leg.Incoming, Leg.Outgoing {
  @Override
  public void release(Ending ending) {
    abandon.accept(ending);
  }

  @Override
  public void prepare(CodecList codecs) {}

  @Override
  public void start(IsupMessage iam, @Nullable Media offer) {}

  @Override
  public void send(IsupMessage message) {}

  /** The record that was saved has the rest. The other leg may have noted its own circuit. */
  @Override
  public void note(CallRecord.Builder record) {
    if (cic != null) {
      record.trunkGroup(name).cic(cic.value());
    }
  }
}
