package org.isupgw.gateway.flow;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.call.core.IsupSide;
import org.isupgw.config.Config;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.isup.Cic;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;

/** A media gateway without a control protocol, as the built-in one is. */
final class DirectMedia implements RandomMedia {
  private final Weather weather;
  private final FakeMedia media;
  private final Set<Integer> refused = new HashSet<>();
  private final Map<Cic, Instant> failures = new HashMap<>();

  /** Null while no process runs. */
  private IsupSide side;

  DirectMedia(Weather weather) {
    this.weather = weather;
    media = new FakeMedia(weather.clock);
    media.hasT38 = weather.chance(70);
    media.ports = channel -> weather.newPort();
    media.changed = weather::stir;
    media.plays = (connection, key) -> weather.keys.played(connection.port, key.symbol());
  }

  @Override
  public MediaGateway backEnd(Lifetime life, Config config) {
    // A process that is killed as it sends still finishes its task here.
    media.orphanAll();
    return media;
  }

  @Override
  public Optional<MediaTwin> twin() {
    return Optional.of(new MediaTwin(media));
  }

  @Override
  public void connect(IsupSide to) {
    side = to;
    media.sweep();
    mend();
  }

  @Override
  public void disconnect() {
    side = null;
    media.orphanAll();
  }

  @Override
  public Instant failedAt(Cic cic) {
    return failures.getOrDefault(cic, Instant.MIN);
  }

  @Override
  public boolean isPaused() {
    return false;
  }

  @Override
  public void act() {
    if (side == null) {
      return;
    }
    media.delay = weather.delay();
    List.copyOf(media.checks.values()).stream().limit(1).forEach(Runnable::run);
    if (weather.chance(3)) {
      // Each connection moves at its next change, as RFC 3435 2.3.6 allows.
      media.address = weather.oneOf(List.of("127.0.0.9", "127.0.0.10"));
      weather.happen("media address", media.address);
    }
    // The process may have been killed as it sent its COT.
    if (side == null || media.open.isEmpty()) {
      return;
    }
    FakeMedia.Connection connection = weather.oneOf(media.open);
    int roll = weather.random.nextInt(20);
    if (roll == 0 && weather.chance(50)) {
      weather.happen("connection failed", connection.channel);
      failures.put(cic(connection.channel), weather.now());
      connection.close();
      connection.listener.failed("no reply");
    } else if (roll < 10 && connection.isChanging()) {
      weather.happen("change refused", connection.channel);
      failures.put(cic(connection.channel), weather.now());
      refused.add(connection.port);
      connection.settings = connection.inForce;
      connection.listener.changeRefused("no resources");
    } else if (roll < 12 && media.hasT38) {
      weather.happen("fax", connection.channel);
      connection.listener.faxDetected();
    } else if (connection.wantsDigits() && roll < 17) {
      for (int left = weather.random.nextInt(3); left >= 0 && connection.listener != null; left--) {
        char key = "0123456789*#".charAt(weather.random.nextInt(12));
        weather.keys.heard(connection.port, key);
        connection.press("" + key);
      }
    } else if (connection.settings.signal() != null) {
      connection.listener.announcementEnded();
    }
  }

  @Override
  public void disturb() {
    if (side == null) {
      return;
    }
    int timeslots = weather.random.nextInt(32);
    weather.happen("channels down", Integer.toBinaryString(timeslots));
    Predicate<BChannel> which = channel -> (timeslots >> channel.timeslot() & 1) == 1;
    media.open.stream()
        .map(connection -> connection.channel)
        .filter(which)
        .forEach(channel -> failures.put(cic(channel), weather.now()));
    side.circuitsOn(NAME).setChannelsUp(FakeMedia.channels(side, which), false);
  }

  @Override
  public void mend() {
    if (side != null) {
      side.setMediaGatewayUp(NAME, true);
    }
  }

  @Override
  public void calm() {
    media.delay = Duration.ZERO;
    List.copyOf(media.checks.values()).forEach(Runnable::run);
  }

  @Override
  public int connections() {
    return media.open.size() + media.loops.size() + media.checks.size();
  }

  @Override
  public Optional<Connection> at(int port) {
    return media.open.stream()
        .filter(connection -> connection.port == port)
        .filter(connection -> connection.outstanding == 0)
        .findFirst()
        .map(this::inForce);
  }

  @Override
  public boolean wasDeleted(int port) {
    return media.open.stream().noneMatch(connection -> connection.port == port);
  }

  @Override
  public boolean hasRefused(int port) {
    return refused.contains(port);
  }

  @Override
  public List<Integer> ports(Cic cic) {
    return media.open.stream()
        .filter(connection -> cic(connection.channel).equals(cic))
        .map(connection -> connection.port)
        .toList();
  }

  @Override
  public void assertConnected(Predicate<Cic> answered) {
    for (FakeMedia.Connection connection : media.open) {
      Cic cic = cic(connection.channel);
      Check.MEDIA.that(
          connection.isResource() || connection.settings.remote() != null || !answered.test(cic),
          cic,
          "sends no RTP");
    }
  }

  @Override
  public void close() {
    media.open.forEach(left -> Check.MEDIA.that(false, cic(left.channel), "has a connection"));
    media.loops.forEach(left -> Check.MEDIA.that(false, cic(left), "has a loop"));
    media.checks.keySet().forEach(left -> Check.MEDIA.that(false, cic(left), "has a check tone"));
  }

  private Connection inForce(FakeMedia.Connection connection) {
    MediaSettings settings = connection.settings;
    Media remote = settings.remote();
    Stream own = stream(settings.t38(), connection.describedAt, connection.port, settings.codecs());
    Signal signal = settings.signal();
    return Connection.of(
        own.with(settings.direction()),
        remote == null
            ? null
            : stream(remote.isT38(), remote.address(), remote.port(), remote.codecs()),
        signal == null
            ? Playing.NOTHING
            : signal.equals(Signal.Tone.RINGING) ? Playing.RINGING : Playing.OTHER,
        connection.isResource());
  }

  private static Stream stream(boolean t38, String address, int port, List<Codec> codecs) {
    return t38
        ? Stream.image(address, port)
        : Stream.audio(address, port)
            .with(codecs.stream().map(c -> new Format("" + c.payloadType(), c.name())).toList());
  }

  private static Cic cic(BChannel channel) {
    String number = channel.endpoint().replaceFirst("^ds/([0-9]+)@.*|.*", "$1");
    return new Cic(number.isEmpty() ? 0 : Integer.parseInt(number));
  }
}
