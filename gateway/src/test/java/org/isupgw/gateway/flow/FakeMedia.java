package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.isupgw.call.core.IsupSide;
import org.isupgw.media.BChannel;
import org.isupgw.media.ContinuityTest;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;

/** A media gateway that does as it is told, after {@link #delay}, at port 20000 + timeslot. */
final class FakeMedia implements MediaGateway {
  /** Stands for the B-channel that a resource does not have; its RTP port is 20099. */
  private static final BChannel NO_CHANNEL = new BChannel("resource", 0, 99);

  final List<Connection> open = new ArrayList<>();
  final List<BChannel> loops = new ArrayList<>();

  /** The check tones being sent, each with what says that it came back. */
  final Map<BChannel, Runnable> checks = new HashMap<>();

  Statistics figures = Statistics.NONE;
  boolean hasT38;
  boolean congested;

  /** How often it has been asked about a B-channel. */
  int identified;

  boolean hasResources = true;
  Duration delay = Duration.ZERO;
  String address = "127.0.0.9";
  List<Codec> codecs = List.of(Codec.PCMA, Codec.PCMU, Codec.CLEARMODE, Codec.TELEPHONE_EVENT);
  ToIntFunction<BChannel> ports = channel -> 20000 + channel.timeslot();

  /** Runs whenever it is done with a command. */
  Runnable changed = () -> {};

  /** Is told of each key that a connection plays. */
  BiConsumer<Connection, Key> plays = (connection, key) -> {};

  private final FakeClock clock;

  FakeMedia(FakeClock clock) {
    this.clock = clock;
  }

  /** Those B-channels of the circuits, as their gateway would name them in a report. */
  static Set<Object> channels(IsupSide side, Predicate<BChannel> which) {
    return side.trunks().stream()
        .flatMap(trunk -> trunk.terminations().values().stream())
        .filter(end -> which.test(end.channel()))
        .map(end -> end.gateway().identify(end.channel()))
        .collect(Collectors.toSet());
  }

  final class Connection implements MediaConnection {
    final BChannel channel;
    final int port;

    /** Null from the death of its process until the next adopts it. */
    MediaConnection.Listener listener;

    final List<Key> played = new ArrayList<>();
    MediaSettings settings;
    MediaSettings inForce;
    Media local;

    /** The media gateway's address when the settings last came into force. */
    String describedAt;

    /** The commands that it has not yet carried out. */
    int outstanding;

    Connection(BChannel channel, MediaConnection.Listener listener) {
      this.channel = channel;
      this.listener = listener;
      port = ports.applyAsInt(channel);
    }

    boolean isResource() {
      return channel.equals(NO_CHANNEL);
    }

    /** What it is to play, or null. */
    Signal signal() {
      return settings.signal();
    }

    boolean wantsDigits() {
      return settings.digits();
    }

    /** The announcement that it plays comes to its end. */
    void endAnnouncement() {
      assertThat(open).contains(this);
      assertThat(signal()).isInstanceOf(Signal.Announcement.class);
      listener.announcementEnded();
    }

    /** The caller presses keys. As on a real gateway, those that are not wanted go unheard. */
    void press(String keys) {
      for (int i = 0; i < keys.length(); i++) {
        if (open.contains(this) && wantsDigits()) {
          listener.digit(keys.charAt(i));
        }
      }
    }

    @Override
    public boolean press(Key key) {
      if (played.size() >= MAX_KEYS) {
        return false;
      }
      plays.accept(this, key);
      return played.add(key);
    }

    boolean isChanging() {
      return inForce != null && !inForce.equals(settings);
    }

    @Override
    public void modify(MediaSettings wanted) {
      settings = wanted;
      outstanding++;
      clock.schedule(
          delay,
          () -> {
            outstanding--;
            changed.run();
            if (open.contains(this) && settings.equals(wanted) && listener != null) {
              inForce = wanted;
              describedAt = address;
              local =
                  wanted.t38() ? t38(address, port) : Media.audio(address, port, wanted.codecs());
              listener.ready(local);
            }
          });
    }

    @Override
    public Optional<SavedConnection> saved() {
      return Optional.ofNullable(local).map(at -> new SavedConnection(Map.of(), at));
    }

    @Override
    public void close() {
      open.remove(this);
    }

    @Override
    public void close(Consumer<Statistics> report) {
      close();
      if (delay.isZero()) {
        report.accept(figures);
      } else {
        clock.schedule(delay, () -> report.accept(figures));
      }
    }
  }

  static Media t38(String address, int port) {
    return new Media(
        "image",
        address,
        port,
        "udptl",
        List.of("t38"),
        List.of(),
        Direction.SENDRECV,
        0,
        List.of("T38FaxVersion:0"));
  }

  @Override
  public boolean isCongested() {
    return congested;
  }

  @Override
  public Object identify(BChannel channel) {
    identified++;
    return MediaGateway.super.identify(channel);
  }

  @Override
  public boolean hasT38() {
    return hasT38;
  }

  /** The one open connection. */
  Connection connection() {
    assertThat(open).hasSize(1);
    return open.get(0);
  }

  @Override
  public MediaConnection open(BChannel channel, MediaSettings first, MediaConnection.Listener to) {
    assertThat(open).noneMatch(other -> other.channel.equals(channel));
    assertThat(loops).doesNotContain(channel);
    assertThat(checks).doesNotContainKey(channel);
    return add(channel, first, to);
  }

  @Override
  public MediaConnection adopt(
      BChannel channel, SavedConnection saved, MediaSettings wanted, MediaConnection.Listener to) {
    Connection found = open.stream().filter(c -> c.channel.equals(channel)).findAny().orElse(null);
    if (found == null) {
      Connection gone = new Connection(channel, to);
      gone.local = saved.local();
      clock.schedule(delay, () -> to.failed("the connection is gone"));
      return gone;
    }
    found.listener = to;
    found.modify(wanted);
    return found;
  }

  /** The process that made the connections has ended. */
  void orphanAll() {
    open.forEach(connection -> connection.listener = null);
  }

  /** Removes what the next process has not adopted. */
  void sweep() {
    open.removeIf(connection -> connection.listener == null);
    loops.clear();
    checks.clear();
  }

  /** The open resources; they are among {@link #open} too. */
  List<Connection> resources() {
    return open.stream().filter(Connection::isResource).toList();
  }

  /** The one open resource. */
  Connection resource() {
    assertThat(resources()).hasSize(1);
    return resources().get(0);
  }

  @Override
  public boolean hasResources() {
    return hasResources;
  }

  @Override
  public MediaConnection openResource(MediaSettings first, MediaConnection.Listener to) {
    assertThat(hasResources).isTrue();
    return add(NO_CHANNEL, first, to);
  }

  private Connection add(BChannel channel, MediaSettings first, MediaConnection.Listener to) {
    Connection connection = new Connection(channel, to);
    open.add(connection);
    connection.modify(first);
    return connection;
  }

  @Override
  public ContinuityTest loop(BChannel channel) {
    loops.add(channel);
    return () -> loops.remove(channel);
  }

  @Override
  public ContinuityTest check(BChannel channel, Runnable toneHeard) {
    checks.put(channel, toneHeard);
    return () -> checks.remove(channel, toneHeard);
  }

  @Override
  public List<Codec> codecs() {
    return codecs;
  }

  @Override
  public void start(Listener listener) {}

  @Override
  public Map<String, Long> counters() {
    return Map.of();
  }

  @Override
  public void close() {}
}
