package org.isupgw.gateway;

import java.io.IOException;
import java.util.List;
import org.isupgw.call.core.Core;
import org.isupgw.config.SipConfig;
import org.isupgw.runtime.Staging;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sip.trunk.DnsLocator;
import org.isupgw.sip.wire.FlowUsers;
import org.isupgw.sip.wire.Listener;
import org.isupgw.sip.wire.NettyWire;
import org.isupgw.sip.wire.QueuedReceiver;
import org.isupgw.sip.wire.SipWire;

/** A service's SIP listeners, certificates and nameservers. A standby's are not bound. */
final class SipSockets implements AutoCloseable {
  private final CallLoop loop;
  private final NettyWire wire;
  private final DnsLocator dns;
  private volatile List<Listener> listeners;
  private volatile boolean bound;

  SipSockets(SipConfig config, CallLoop loop) throws IOException {
    this.loop = loop;
    wire = new NettyWire(loop.executor());
    if (config.tls().isPresent()) {
      wire.secureBy(config.tls().get());
    }
    listeners = Listener.all(config.listen());
    dns = new DnsLocator(config.nameservers(), loop::post);
  }

  SipWire wire() {
    return wire;
  }

  DnsLocator dns() {
    return dns;
  }

  void bind(Core core) throws IOException {
    wire.serve(new QueuedReceiver(loop.inbox(), core.sip().receiver()), core.sip().peers());
    wire.spareConnectionsOf(core.sip().sessions());
    wire.listen(listeners);
    bound = true;
  }

  /** The certificates come first, since a new listener may need them. */
  void stage(SipConfig next, Core core, Staging staging) throws IOException {
    FlowUsers users = core.sip().sessions();
    if (next.tls().isPresent()) {
      staging.add(wire.stageTls(next.tls().get(), core.drains(), users));
    }
    List<Listener> wanted = Listener.all(next.listen());
    if (bound && !wanted.equals(listeners)) {
      staging.add(wire.stageListeners(wanted, core.drains(), users));
    }
    staging.add(
        () -> {
          listeners = wanted;
          dns.use(next.nameservers());
        });
  }

  /** The sockets close with the loop. */
  @Override
  public void close() {
    dns.close();
  }
}
