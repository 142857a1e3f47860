package org.isupgw.gateway.flow;

import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.db.CallRecord;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;

/** Names what an adopted call is an example of, for {@link Coverage}. */
final class AdoptedKinds {
  private AdoptedKinds() {}

  static Set<String> of(CallRecord record, SavedCall state) {
    Set<String> kinds = new TreeSet<>(Set.of(record.direction()));
    addIf(InRecords.isIn(record), "IN", kinds);
    addIf(record.details().containsKey("restarts"), "again", kinds);
    for (SavedCall.Leg leg :
        Stream.concat(state.incoming().stream(), state.outgoing().stream()).toList()) {
      if (leg instanceof SavedSipLeg sip) {
        addIf(sip.enclosesIsup(), "SIP-I", kinds);
        for (Media stream : sip.session().descriptions().local().media()) {
          addIf(stream.port() != 0 && stream.isT38(), "T.38", kinds);
          addIf(stream.port() != 0 && stream.direction() != Direction.SENDRECV, "held", kinds);
        }
      } else if (leg instanceof SavedIsupLeg isup) {
        Set<IsupTimer> timers = isup.call().circuit().timers().keySet();
        addIf(timers.contains(IsupTimer.T2) || timers.contains(IsupTimer.T6), "suspended", kinds);
      }
    }
    return kinds;
  }

  private static void addIf(boolean holds, String kind, Set<String> kinds) {
    if (holds) {
      kinds.add(kind);
    }
  }
}
