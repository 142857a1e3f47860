package org.isupgw.media.builtin;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.media.BChannel;
import org.isupgw.media.Interaction;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Reporter;
import org.isupgw.media.SavedConnection;
import org.isupgw.media.Signal;
import org.isupgw.media.Statistics;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/** A timeslot, or a resource, joined to an RTP stream. It belongs to the call loop. */
final class BuiltinConnection implements MediaConnection {
  /** What a connection holds while it stands. */
  private record Path(Places places, int place, RtpPorts.Lease lease, RtpStream stream) {}

  private final transient BuiltinGateway gateway;

  /** Those of its beginning, which hold for its RTP whatever a reload changes. */
  private final transient BuiltinSettings settings;

  private final transient Interaction interaction;
  private final transient Reporter reporter;

  /** Null for a resource. */
  @Saved private final @Nullable BChannel channel;

  /** Null before a new connection is first ready. */
  @Saved private @Nullable SavedConnection saved;

  /** The settings of an adopted connection, for as long as the gateway has not started. */
  private transient @Nullable MediaSettings deferred;

  private transient @Nullable Path path;
  private transient int play;
  private transient Statistics statistics = Statistics.NONE;
  private transient boolean statisticsReported;

  BuiltinConnection(BuiltinGateway gateway, @Nullable BChannel channel, Listener listener) {
    this.gateway = gateway;
    this.channel = channel;
    settings = gateway.settings();
    reporter = new Reporter(gateway.loop, listener);
    interaction = new Interaction(reporter, channel == null);
  }

  /** Makes it the connection that an earlier process left. It does nothing until it is resumed. */
  void adopt(SavedConnection left, MediaSettings wanted) {
    saved = left;
    deferred = wanted;
  }

  void resume() {
    MediaSettings wanted = Objects.requireNonNull(deferred);
    deferred = null;
    modify(wanted);
  }

  @Override
  public void modify(MediaSettings wanted) {
    if (reporter.ended()) {
      return;
    }
    if (deferred != null) {
      deferred = wanted;
      return;
    }
    try {
      Flow flow = new Flow(wanted, settings.rtpAddress());
      if (path == null) {
        path = join();
      }
      path.stream().follow(flow);
      Media local =
          Media.audio(settings.sdpAddress(), path.lease().number(), flow.codecs)
              .withPtime(Flow.DEFAULT_PTIME);
      saved = new SavedConnection(path.stream().identity().names(), local);
      reporter.ready(local);
      interaction.want(wanted);
      play(path.stream());
      listen(path.stream());
    } catch (Refusal refusal) {
      String reason = Objects.requireNonNull(refusal.getMessage());
      if (path != null && refusal instanceof Refusal.Unreachable) {
        reporter.changeRefused(reason);
      } else {
        fail(reason);
      }
    }
  }

  @Override
  public boolean press(Key key) {
    return path != null && path.stream().press(key);
  }

  @Override
  public Optional<SavedConnection> saved() {
    return Optional.ofNullable(saved);
  }

  @Override
  public void close() {
    reporter.closed();
    release();
  }

  @Override
  public void close(Consumer<Statistics> report) {
    close();
    if (!statisticsReported) {
      statisticsReported = true;
      report.accept(statistics);
    }
  }

  /** A signal that is already playing goes on where it is. */
  private void play(RtpStream stream) {
    if (play == interaction.play()) {
      return;
    }
    play = interaction.play();
    int started = play;
    Runnable ended = () -> interaction.announcementEnded(started);
    stream.loop(interaction.signal() == Signal.Check.LOOP);
    Signal signal = interaction.sound();
    Playback playback =
        signal == null ? null : gateway.sounds().start(signal, () -> gateway.tell(ended));
    stream.play(playback);
    if (signal != null && playback == null) {
      gateway.counters.count(Counter.UNKNOWN_ANNOUNCEMENTS);
      ended.run();
    }
  }

  private void listen(RtpStream stream) {
    if (!interaction.digits()) {
      stream.listen(null);
    } else if (!stream.listens()) {
      stream.listen(new Ear(key -> gateway.tell(() -> interaction.digit(key))));
    }
  }

  private void timedOut() {
    if (!reporter.ended()) {
      gateway.counters.count(Counter.RTP_TIMEOUTS);
      fail("no RTP has come for " + settings.options().rtpTimeout().toSeconds() + " s");
    }
  }

  private void fail(String reason) {
    release();
    reporter.failed(gateway.settings().name() + ": " + reason);
  }

  private Path join() throws Refusal {
    if (channel == null) {
      Resources resources = gateway.resources();
      return join(resources, resources.place());
    }
    Span span = gateway.spanOf(channel);
    return join(span, span.place(channel.timeslot()));
  }

  /** Only an adopted connection has been saved before it is joined. */
  private Path join(Places places, int place) throws Refusal {
    RtpPorts.Lease lease = saved == null ? gateway.ports.lease() : leaseAgain(saved.local());
    RtpStream stream =
        new RtpStream(
            lease,
            saved == null
                ? StreamIdentity.fresh(gateway.random)
                : StreamIdentity.of(saved.names(), gateway.random),
            settings.options(),
            gateway.counters,
            gateway.random,
            channel == null,
            () -> gateway.tell(this::timedOut));
    places.join(place, stream);
    gateway.counters.count(Counter.CONNECTIONS_OPENED);
    return new Path(places, place, lease, stream);
  }

  private RtpPorts.Lease leaseAgain(Media local) throws Refusal {
    if (!local.address().equals(settings.sdpAddress())) {
      throw new Refusal("the RTP address is no longer " + local.address());
    }
    return gateway.ports.lease(local.port());
  }

  private void release() {
    if (path != null) {
      path.places().join(path.place(), null);
      path.stream().leave();
      statistics = path.stream().statistics();
      gateway.ports.release(path.lease());
      path = null;
      gateway.counters.count(Counter.CONNECTIONS_CLOSED);
    }
  }
}
