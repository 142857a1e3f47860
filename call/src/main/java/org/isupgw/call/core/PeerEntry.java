package org.isupgw.call.core;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.call.sip.Admission;
import org.isupgw.config.PeerLink;
import org.isupgw.runtime.Environment;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.trunk.Locator;
import org.isupgw.sip.trunk.NameWatch;
import org.isupgw.sip.trunk.Prober;
import org.isupgw.sip.trunk.SipPeer;

/** The peer of one name as new calls find it, with its limits, look-ups and probes. */
final class PeerEntry {
  private final Sessions sessions;
  private final Environment environment;
  private final List<Runnable> toStop = new ArrayList<>();
  private SipPeer peer;
  private Admission admission;
  private boolean watched;

  PeerEntry(SipPeer peer, Sessions sessions, Environment environment) {
    this.peer = peer;
    this.sessions = sessions;
    this.environment = environment;
    admission = new Admission(peer, sessions, environment);
  }

  SipPeer peer() {
    return peer;
  }

  Admission admission() {
    return admission;
  }

  /** Calls in progress keep the former peer, and count against the limits of this one. */
  void replace(SipPeer next) {
    stop();
    Admission former = admission;
    peer = next;
    admission = new Admission(next, sessions, environment);
    admission.keepPaceOf(former);
  }

  /** Begins the look-ups and probes, unless they run. */
  void watch(Locator locator, Runnable addressesChanged) {
    if (watched) {
      return;
    }
    watched = true;
    PeerLink link = peer.config().link();
    link.nextHop()
        .filter(hop -> hop.literal().isEmpty())
        .map(hop -> new NameWatch(peer, hop, locator, sessions.scheduler(), addressesChanged))
        .ifPresent(watch -> run(watch::start, watch::stop));
    Prober prober = new Prober(peer, sessions.transactions(), sessions.scheduler());
    run(prober::start, prober::stop);
  }

  void stop() {
    toStop.forEach(Runnable::run);
    toStop.clear();
    watched = false;
  }

  private void run(Runnable start, Runnable stop) {
    toStop.add(stop);
    start.run();
  }
}
