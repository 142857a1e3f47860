package org.isupgw.sigtran;

import java.time.Duration;
import java.util.Set;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;

/** An M2PA link as MTP3 sees it: it is tested, joins its link set, and carries traffic. */
final class M2paSession implements Session {
  private static final int UNEQUIPPED = 1;
  private static final Duration WITHDRAWAL_POLL = Duration.ofMillis(100);

  private final Wire wire;
  private final Router router;
  private final Claim claim;
  private final Linkset linkset;
  private final M2paLink link;
  private final LinkCheck check;
  private final Diversion diversion;
  private final Timer congestion;
  private final Timer withdrawal;

  /** That of the alignment in which the link was last available. */
  private M2paTransfer carried;

  private boolean connected;
  private boolean available;
  private boolean changeoverOrdered;

  M2paSession(Wire wire, Router router, Claim claim, Linkset linkset) {
    this.wire = wire;
    this.router = router;
    this.claim = claim;
    this.linkset = linkset;
    link =
        new M2paLink(
            wire,
            new M2paLink.Events(
                this::usable,
                this::unusable,
                this::received,
                () -> linkset.anyAvailable() == null));
    check = new LinkCheck(wire, link, claim, this::passed);
    diversion = new Diversion(this, router, linkset, new Timer(wire.clock()));
    congestion = new Timer(wire.clock());
    withdrawal = new Timer(wire.clock());
    carried = link.transfer();
  }

  static boolean isUserTraffic(Msu msu) {
    return msu.serviceIndicator() > LinkCheck.SPECIAL_TESTING;
  }

  int slc() {
    return wire.settings().slc();
  }

  Diversion diversion() {
    return diversion;
  }

  /** Sends a management message to the adjacent point. */
  void signal(Mtp3Signal signal, int slc, int value) {
    signal(linkset.adjacent().own(), signal, slc, value);
  }

  /** The same from another of our signalling points than the link's own. */
  void signal(SignallingPoint from, Mtp3Signal signal, int slc, int value) {
    if (link.usable()) {
      link.transfer().send(signal.message(from, linkset.adjacent().pointCode(), slc, value));
    }
  }

  /** The peer has ordered a changeover from this link. Returns the last FSN accepted on it. */
  int failOnOrder() {
    if (available) {
      changeoverOrdered = true;
      link.fail("the peer ordered a changeover");
      changeoverOrdered = false;
    }
    return carried.lastAccepted();
  }

  @Override
  public void start() {
    connected = true;
    link.start();
    router.update(this);
  }

  @Override
  public void receive(byte[] message) {
    link.receive(message);
  }

  private void usable() {
    check.start();
    router.update(this);
  }

  private void passed() {
    diversion.conclude();
    carried = link.transfer();
    linkset.join(this);
    available = true;
    router.update(this);
  }

  private void unusable() {
    check.stop();
    congestion.stop();
    linkset.leave(this);
    if (available) {
      available = false;
      // In a processor outage the link stays aligned, and an order would make the peer fail it.
      diversion.changeOver(
          carried, link.aligned() || changeoverOrdered ? null : linkset.anyAvailable());
    }
    router.update(this);
  }

  private void received(Msu msu) {
    if (msu.serviceIndicator() == Mtp3Signal.MANAGEMENT) {
      router.addressee(wire, msu).ifPresent(own -> linkset.manage(this, own, msu));
    } else if (isUserTraffic(msu)) {
      userTraffic(msu);
    } else if (link.usable()) {
      check.receive(msu);
    } else {
      wire.count(Counter.DROPPED);
    }
  }

  private void userTraffic(Msu msu) {
    check.peerIsReady();
    linkset.allowTraffic();
    SignallingPoint own = router.deliver(wire, msu).orElse(null);
    int service = msu.serviceIndicator();
    if (link.usable() && own != null && !router.user(own).serves(service)) {
      int value = own.pointCode().value() | service << 16 | UNEQUIPPED << 20;
      link.transfer().send(Mtp3Signal.UPU.message(own, msu.opc(), 0, value));
    }
  }

  @Override
  public void transfer(Msu msu) {
    link.transfer().send(msu);
    if (!congestion.isRunning()) {
      reportCongestion();
    }
  }

  private void reportCongestion() {
    if (link.transfer().congested()) {
      congestion.start(Duration.ofSeconds(1), this::reportCongestion);
      router.congested(this);
    }
  }

  @Override
  public boolean keepsUp() {
    return wire.writable() && !link.transfer().congested();
  }

  /** What is on its way to a prohibited destination will not arrive, so cannot be overtaken. */
  @Override
  public boolean holdsBack(Destination destination) {
    return route(destination) != RouteState.PROHIBITED;
  }

  @Override
  public void diverted(Set<Session> successors) {
    diversion.changeBack(successors);
  }

  /** A peer takes a link out of service when another connection brings the same link code. */
  @Override
  public void prove() {
    claim.presumed(wire);
  }

  @Override
  public void reconfigure() {
    check.reconfigure();
    linkset.forgetUnserved();
  }

  /** What the peer has sent meanwhile, it retrieves by its own changeover. */
  @Override
  public void withdraw(Runnable done) {
    if (connected && diversion.isUnderWay()) {
      withdrawal.start(WITHDRAWAL_POLL, () -> withdraw(done));
    } else if (connected) {
      done.run();
    }
  }

  /** A newer connection has brought the same link code. */
  void overridden() {
    wire.close("the peer has connected anew");
    stop();
  }

  @Override
  public void leave() {
    link.leave();
  }

  @Override
  public void stop() {
    if (connected) {
      connected = false;
      link.stop();
      unusable();
    }
  }

  @Override
  public State state() {
    if (!connected) {
      return State.DOWN;
    }
    if (available && linkset.trafficAllowed()) {
      return State.ACTIVE;
    }
    return link.aligned() ? State.INACTIVE : State.CONNECTED;
  }

  @Override
  public String detail() {
    if (link.usable() && !available) {
      return check.detail();
    }
    if (available && !linkset.trafficAllowed()) {
      return "waiting for the peer to allow traffic (TRA)";
    }
    return link.detail() + linkset.routes().detail();
  }

  @Override
  public Wire wire() {
    return wire;
  }

  @Override
  public RouteState route(Destination destination) {
    return linkset.routes().route(destination);
  }

  @Override
  public boolean sharesLoad() {
    return false;
  }

  @Override
  public void networkChanged() {
    // Unlike an ASP, a link does not stand by for another: it is always brought into service.
  }
}
