package org.isupgw.gateway.flow;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** Carries SIP between the gateway and fake phones. Where there is no phone, TCP is refused. */
final class FakeSipNetwork implements SipWire {
  private final FakeClock clock;
  private final InetSocketAddress own;
  private final Map<InetSocketAddress, FakePhone> phones = new HashMap<>();
  private SipWire.Receiver gateway;

  FakeSipNetwork(FakeClock clock) {
    this(clock, "127.0.0.1", 5060);
  }

  /** For a gateway at that address. */
  FakeSipNetwork(FakeClock clock, String host, int port) {
    this.clock = clock;
    own = address(host, port);
  }

  void connect(SipWire.Receiver receiver) {
    gateway = receiver;
  }

  FakePhone phone(String transport, String host, int port) {
    Flow.Transport by = Flow.Transport.valueOf(transport.toUpperCase(Locale.ROOT));
    Flow flow = new Flow(by, own, address(host, port));
    FakePhone phone =
        new FakePhone(
            by.name(),
            host + ":" + port,
            octets -> {
              if (gateway != null) {
                gateway.received(flow, octets);
              }
              clock.advance(Duration.ZERO);
            });
    phone.settle = () -> clock.advance(Duration.ZERO);
    phones.put(flow.remote(), phone);
    return phone;
  }

  void unplug(FakePhone phone) {
    phones.values().remove(phone);
  }

  @Override
  public void send(Flow flow, byte[] message, Consumer<String> failed) {
    FakePhone phone = phones.get(flow.remote());
    if (phone != null) {
      phone.inbox.add(SipMessage.parse(message).orElseThrow());
    } else if (flow.transport().isReliable()) {
      clock.schedule(Duration.ZERO, () -> failed.accept("Connection refused"));
    }
  }

  private static InetSocketAddress address(String host, int port) {
    return new InetSocketAddress(NetUtil.createInetAddressFromIpAddressString(host), port);
  }
}
