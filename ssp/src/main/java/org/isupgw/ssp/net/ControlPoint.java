package org.isupgw.ssp.net;

import java.util.List;
import org.isupgw.call.isup.Points;
import org.isupgw.config.InConfig;
import org.isupgw.inap.ber.Oid;
import org.isupgw.inap.dialogue.ApplicationContext;
import org.isupgw.inap.ops.Role;
import org.isupgw.inap.sccp.GlobalTitle;
import org.isupgw.inap.sccp.Peer;
import org.isupgw.inap.sccp.SccpAddress;
import org.isupgw.sigtran.SignallingPoint;
import org.jspecify.annotations.Nullable;

/**
 * A configured SCP in the terms of SCCP and TCAP.
 *
 * @param ownContext what it wants in place of ETSI's generic context
 */
record ControlPoint(InConfig.Scp config, Peer peer, @Nullable Oid ownContext) {
  static ControlPoint of(InConfig.Scp scp) {
    SccpAddress address =
        scp.globalTitle()
            .map(title -> SccpAddress.of(title(title), scp.ssn()))
            .orElseGet(() -> SccpAddress.of(scp.pointCode(), scp.ssn()));
    List<Long> arcs = scp.applicationContext().stream().map(Integer::longValue).toList();
    return new ControlPoint(
        scp, new Peer(scp.pointCode(), address), arcs.isEmpty() ? null : new Oid(arcs));
  }

  static GlobalTitle title(InConfig.GlobalTitle title) {
    return GlobalTitle.international(title.digits(), title.translationType());
  }

  /** The context to propose, or null for no dialogue portion. */
  @Nullable Oid context(Scps.Purpose purpose) {
    if (!config.dialoguePortion()) {
      return null;
    }
    return switch (purpose) {
      case CALL -> ownContext == null ? ApplicationContext.SSP_TO_SCP.oid() : ownContext;
      case ASSIST -> ApplicationContext.ASSIST_HANDOFF.oid();
      case FILTERING_RESPONSE -> ApplicationContext.SERVICE_MANAGEMENT_RESPONSE.oid();
    };
  }

  /** One that has its own name for the generic context has others that we cannot know. */
  boolean mayPropose(@Nullable Oid context) {
    return context == null
        || ownContext != null
        || ApplicationContext.of(context).filter(c -> c.initiator() == Role.SCF).isPresent();
  }

  SignallingPoint own() {
    return Points.of(config.network());
  }

  /** Whether both are the same SCP to the network, whatever their names and options. */
  boolean isAt(ControlPoint other) {
    return peer.equals(other.peer) && own().equals(other.own());
  }

  boolean hasTitle() {
    return peer.address().title() != null;
  }

  /** Whether a message is from this SCP: by its title if it has one, through whichever STP. */
  boolean is(Peer sender) {
    SccpAddress calling = sender.address();
    GlobalTitle own = peer.address().title();
    GlobalTitle title = calling.title();
    boolean sameNode =
        own == null
            ? sender.pointCode().equals(peer.pointCode())
            : title != null && title.hasDigitsOf(own);
    return sameNode
        && calling.isRoutable()
        && (calling.ssn() == config.ssn() || calling.ssn() == SccpAddress.NO_SSN);
  }
}
