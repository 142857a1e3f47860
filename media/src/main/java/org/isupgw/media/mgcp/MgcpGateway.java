package org.isupgw.media.mgcp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.ControlTap;
import org.isupgw.media.Counters;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.PacketTap;
import org.isupgw.media.control.ControlPort;
import org.isupgw.sdp.Codec;

/** An outside gateway, driven by MGCP over UDP (RFC 3435): the socket of a {@link CallAgent}. */
public final class MgcpGateway implements MediaGateway {
  private final MgcpSettings settings;
  private final Counters<Counter> counters = new Counters<>(Counter.class);
  private final ControlPort port;
  private final CallAgent agent;

  public MgcpGateway(MgcpSettings settings, ScheduledExecutorService loop) {
    this(settings, loop, PacketTap.NONE);
  }

  public MgcpGateway(MgcpSettings settings, ScheduledExecutorService loop, PacketTap tap) {
    this.settings = settings;
    port =
        new ControlPort(
            settings.name(), settings.address().getAddress(), loop, tap, new Receiver());
    agent = new CallAgent(settings, loop, port::send, counters, new SecureRandom());
  }

  @Override
  public void start(Listener listener) throws IOException {
    port.bind(
        "MGCP", port.udp(MgcpParser.MAX_DATAGRAM), settings.listen(), () -> agent.start(listener));
  }

  @Override
  public void useChannels(List<BChannel> channels) {
    agent.use(channels.stream().map(BChannel::endpoint).toList());
  }

  @Override
  public List<Codec> codecs() {
    return settings.codecs();
  }

  @Override
  public boolean hasControlProtocol() {
    return true;
  }

  @Override
  public boolean hasT38() {
    return agent.hasT38();
  }

  @Override
  public MediaConnection open(
      BChannel bearer, MediaSettings wanted, MediaConnection.Listener listener) {
    return agent.open(bearer.endpoint(), wanted, listener);
  }

  @Override
  public boolean hasResources() {
    return settings.hasResources();
  }

  @Override
  public MediaConnection openResource(MediaSettings wanted, MediaConnection.Listener listener) {
    return agent.openResource(wanted, listener);
  }

  @Override
  public ContinuityTest loop(BChannel bearer) {
    return agent.test(bearer.endpoint(), new Continuity(null));
  }

  @Override
  public ContinuityTest check(BChannel bearer, Runnable toneHeard) {
    return agent.test(bearer.endpoint(), new Continuity(toneHeard));
  }

  @Override
  public ContinuityTest loop(BChannel channel, ControlTap tap) {
    return agent.test(channel.endpoint(), new Continuity(null, tap));
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard, ControlTap tap) {
    return agent.test(channel.endpoint(), new Continuity(toneHeard, tap));
  }

  @Override
  public Map<String, Long> counters() {
    return counters.snapshot();
  }

  @Override
  public void close() {
    port.close(agent::stop);
  }

  private final class Receiver implements ControlPort.Owner {
    @Override
    public void receive(InetSocketAddress source, byte[] datagram) {
      agent.receive(source, datagram);
    }

    @Override
    public void fault(ControlPort.Fault fault) {
      counters.count(
          switch (fault) {
            case WRONG_SOURCE -> Counter.WRONG_SOURCE;
            case OVERFLOW -> Counter.OVERFLOWS;
            case SOCKET_ERROR -> Counter.SOCKET_ERRORS;
          });
    }
  }
}
