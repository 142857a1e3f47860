package org.isupgw.call.sip;

import java.util.List;
import org.isupgw.call.Ending;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.sip.session.IncomingSession;
import org.isupgw.sip.session.OutgoingSession;
import org.isupgw.sip.session.SavedInvite;
import org.isupgw.sip.session.SavedSession;
import org.isupgw.sip.session.Session;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.trunk.SipPeer;

/** Ends saved SIP legs for which this process has no call. */
public final class AbandonedLegs {
  private AbandonedLegs() {}

  /** With BYE. */
  public static void end(
      Sessions sessions, SipPeer peer, SipTrunk trunk, SavedSipLeg leg, Ending why) {
    SavedSession saved = leg.session();
    Session session =
        saved.peersInvite().isPresent()
            ? new IncomingSession(sessions, peer, saved)
            : new OutgoingSession(sessions, peer, saved);
    leg.chargingVector().filter(any -> trunk.trusted()).ifPresent(session.privateHeaders()::carry);
    session.abandon(new Translator(trunk.withSipI(leg.enclosesIsup())).content(why.rel(), null));
  }

  /** With a failure response or with CANCEL. */
  public static void end(
      Sessions sessions, SipPeer peer, SipTrunk trunk, SavedSipInvite leg, Ending why) {
    Translator translator = new Translator(trunk.withSipI(leg.enclosesIsup()));
    SipHeaders charging =
        leg.chargingVector()
            .filter(any -> trunk.trusted())
            .map(ChargingVector::header)
            .orElse(SipHeaders.NONE);
    SipContent content = translator.content(why.rel(), null).with(charging);
    if (leg.invite() instanceof SavedInvite.Received received) {
      SipStatus status = ReleaseMapping.status(why.cause(), List.of()).value();
      sessions.abandoned().refuse(received, peer, status, content);
    } else if (leg.invite() instanceof SavedInvite.Sent sent) {
      SipHeaders reason = translator.headers(why.rel());
      sessions.abandoned().cancel(sent, peer, reason, content);
    }
  }
}
