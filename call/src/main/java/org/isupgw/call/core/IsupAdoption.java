package org.isupgw.call.core;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.SavedHold;
import org.isupgw.call.isup.AdoptedHold;
import org.isupgw.call.isup.IncomingIsupLeg;
import org.isupgw.call.isup.MediaPlan;
import org.isupgw.call.isup.OutgoingIsupLeg;
import org.isupgw.call.isup.Points;
import org.isupgw.call.isup.SavedBearer;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.call.isup.Trunk;
import org.isupgw.isup.circuit.SavedCircuit;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Restart;
import org.isupgw.sdp.Media;
import org.isupgw.sigtran.Destination;
import org.jspecify.annotations.Nullable;

/** Finds the circuits and B-channels of saved legs in the present configuration. */
final class IsupAdoption {
  private final IsupSide side;
  private final Map<String, MediaGateway> gateways;
  private final Map<String, Trunk> trunks = new HashMap<>();

  IsupAdoption(IsupSide side, Map<String, MediaGateway> gateways) {
    this.side = side;
    this.gateways = gateways;
    side.trunks().forEach(trunk -> trunks.put(trunk.group().name(), trunk));
  }

  /**
   * Empty unless its trunk group still has that circuit, in the same network and on the same
   * B-channel.
   */
  Optional<Leg> adopt(Call call, SavedIsupLeg saved) {
    SavedCircuit circuit = saved.call().circuit();
    return Optional.ofNullable(trunks.get(circuit.trunkGroup()))
        .filter(trunk -> Points.of(trunk.destination()).equals(exchange(saved)))
        .filter(trunk -> isAsSaved(trunk.terminations().get(circuit.cic()), saved))
        .flatMap(
            trunk ->
                circuit.incoming()
                    ? IncomingIsupLeg.adopt(call, trunk, saved)
                    : OutgoingIsupLeg.adopt(call, trunk, saved));
  }

  /** What activates a hold. Empty unless its trunk group still has that circuit. */
  Optional<Runnable> adopt(Calls calls, SavedHold saved, Restart restart) {
    SavedCircuit circuit = saved.held().circuit();
    Destination exchange = new Destination(saved.own(), Points.spc(circuit.farPointCode()));
    return Optional.ofNullable(trunks.get(circuit.trunkGroup()))
        .filter(trunk -> Points.of(trunk.destination()).equals(exchange))
        .flatMap(trunk -> AdoptedHold.of(saved, trunk))
        .map(hold -> () -> hold.activate(calls.holds(), restart));
  }

  /** Clears what the start would miss: a circuit or a B-channel that is no longer configured. */
  void abandon(SavedIsupLeg saved, Ending why) {
    SavedCircuit circuit = saved.call().circuit();
    side.relations()
        .to(exchange(saved))
        .releaseUnequipped(circuit.cic(), why.cause().value(), circuit.pointCodeInRel());
    MediaGateway gateway = gateways.get(saved.mediaGateway());
    if (gateway != null) {
      SavedBearer bearer = saved.bearer();
      var settings = MediaPlan.of(bearer.line(), bearer.state(), null);
      gateway.adopt(saved.channel(), bearer.connection(), settings, new Deaf()).close();
    }
  }

  private Destination exchange(SavedIsupLeg saved) {
    return saved.exchange(side.relations().home());
  }

  /**
   * A gateway that is gone may only have been renamed. Its audit of the connection then shows it.
   */
  private boolean isAsSaved(Trunk.@Nullable Termination end, SavedIsupLeg saved) {
    if (end == null) {
      return false;
    }
    return end.gatewayName().equals(saved.mediaGateway())
        ? MediaRoster.identity(end).equals(end.gateway().identify(saved.channel()))
        : !gateways.containsKey(saved.mediaGateway()) && end.channel().equals(saved.channel());
  }

  private static final class Deaf implements MediaConnection.Listener {
    @Override
    public void ready(Media local) {}

    @Override
    public void failed(String reason) {}
  }
}
