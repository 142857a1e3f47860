package org.isupgw.media.h248;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.InstantSource;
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
import org.jspecify.annotations.Nullable;

/** An outside gateway, driven by H.248 text (RFC 3525): the socket of a {@link Controller}. */
public final class H248Gateway implements MediaGateway {
  private final H248Settings settings;
  private final Counters<Counter> counters = new Counters<>(Counter.class);
  private final ControlPort port;
  private final @Nullable StreamListener streams;
  private final Controller controller;

  public H248Gateway(H248Settings settings, ScheduledExecutorService loop) {
    this(settings, loop, PacketTap.NONE);
  }

  /** The tap is shown each message, without the framing of TCP. */
  public H248Gateway(H248Settings settings, ScheduledExecutorService loop, PacketTap tap) {
    this.settings = settings;
    port =
        new ControlPort(
            settings.name(), settings.address().getAddress(), loop, tap, new Receiver());
    streams =
        settings.transport() == H248Settings.Transport.UDP
            ? null
            : new StreamListener(settings, port, tap, counters);
    controller =
        new Controller(
            settings, loop, this::send, counters, new SecureRandom(), InstantSource.system());
  }

  @Override
  public void start(Listener listener) throws IOException {
    port.bind(
        "H.248",
        streams == null ? port.udp(H248Parser.MAX_MESSAGE) : streams.bootstrap(),
        settings.listen(),
        () -> controller.start(listener));
  }

  @Override
  public void useChannels(List<BChannel> channels) {
    controller.use(channels.stream().map(BChannel::endpoint).toList());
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
    return settings.t38();
  }

  @Override
  public MediaConnection open(
      BChannel channel, MediaSettings wanted, MediaConnection.Listener listener) {
    return controller.open(channel.endpoint(), wanted, listener);
  }

  @Override
  public boolean hasResources() {
    return settings.resources();
  }

  @Override
  public MediaConnection openResource(MediaSettings wanted, MediaConnection.Listener listener) {
    return controller.openResource(wanted, listener);
  }

  @Override
  public ContinuityTest loop(BChannel channel) {
    return controller.test(channel.endpoint(), null);
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard) {
    return controller.test(channel.endpoint(), toneHeard);
  }

  @Override
  public ContinuityTest loop(BChannel channel, ControlTap tap) {
    return controller.test(channel.endpoint(), null, tap);
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard, ControlTap tap) {
    return controller.test(channel.endpoint(), toneHeard, tap);
  }

  @Override
  public Map<String, Long> counters() {
    return counters.snapshot();
  }

  @Override
  public void close() {
    port.close(controller::stop);
  }

  private void send(InetSocketAddress to, byte[] message) {
    if (streams == null) {
      port.send(to, message);
    } else {
      streams.send(message);
    }
  }

  private final class Receiver implements ControlPort.Owner {
    @Override
    public void receive(InetSocketAddress source, byte[] message) {
      controller.receive(source, message);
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
