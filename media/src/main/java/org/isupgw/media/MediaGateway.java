package org.isupgw.media;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.isupgw.sdp.Codec;

/**
 * Something that joins B-channels to RTP streams.
 *
 * <p>A gateway is made with the call loop, a single-threaded executor. {@link #open} and the
 * methods of a connection are called on that loop and never block. Every listener is called on it
 * too, in a task of its own, never from within one of those methods. The other methods take any
 * thread.
 */
public interface MediaGateway extends AutoCloseable {
  /** The most resources that one gateway has open at a time. */
  int MAX_RESOURCES = 1024;

  /** Hears whether the gateway can take connections. It starts as down. */
  interface Listener {
    /**
     * All its B-channels count as working, until {@link #channelsDown} says otherwise. After {@link
     * #silent}, though, those that were down stay so until {@link #channelsUp}.
     */
    void up();

    void down(String reason);

    /**
     * It does not answer, and takes no new connections. Those that it has are kept until {@link
     * #up} or {@link #down} follows.
     */
    default void silent(String reason) {}

    /**
     * Some B-channels have failed, as with their span, while the gateway stays up.
     *
     * @param which what {@link #identify} gives for each
     */
    default void channelsDown(Set<?> which, String reason) {}

    default void channelsUp(Set<?> which) {}
  }

  /** Fails as {@link #start} would for want of an address, but sends and takes nothing yet. */
  default void bind() throws IOException {}

  /** Binds the sockets. The exception's message says which address failed and why. */
  void start(Listener listener) throws IOException;

  /**
   * Says which B-channels have circuits from now on; on the loop. New ones are cleared as at a
   * start, and the listener hears again of those that are down.
   */
  default void useChannels(List<BChannel> channels) {}

  /** As {@link #useChannels} with one more, at a cost that does not grow with their number. */
  default void addChannel(BChannel channel) {}

  /**
   * Gives up a B-channel to another gateway, which may be the same device; on the loop. Nothing is
   * swept on it from now on, unless it is ours again.
   */
  default void cedeChannel(BChannel channel) {}

  /** Equal for two names of one B-channel. */
  default Object identify(BChannel channel) {
    return channel.endpoint().toLowerCase(Locale.ROOT);
  }

  /** The formats it can use, most preferred first. */
  List<Codec> codecs();

  /** Whether it can relay fax as T.38. If not, fax passes through as G.711. */
  default boolean hasT38() {
    return false;
  }

  /** Whether it is driven by messages, which it shows to each connection's {@link ControlTap}. */
  default boolean hasControlProtocol() {
    return false;
  }

  /** The address of its RTP streams, if that is known before a connection is made. */
  default Optional<String> rtpAddress() {
    return Optional.empty();
  }

  /**
   * Begins to join a B-channel to a new RTP stream. A channel may be opened again as soon as {@link
   * MediaConnection#close} has been called on its last connection.
   */
  MediaConnection open(BChannel channel, MediaSettings settings, MediaConnection.Listener listener);

  /**
   * Takes over a connection that an earlier process left; on the loop, before {@link #start}. It is
   * spared when the gateway is cleared. Once it has been found there and has these settings, the
   * listener hears that it is ready. If it is gone, it fails. Closing it removes it, also where the
   * B-channel is no longer one of ours.
   */
  default MediaConnection adopt(
      BChannel channel,
      SavedConnection saved,
      MediaSettings settings,
      MediaConnection.Listener listener) {
    return open(channel, settings, listener);
  }

  /** Has {@link #close} leave the open connections of B-channels standing; on the loop. */
  default void detach() {}

  /**
   * From now on, asks before each message to the gateway, and takes one that may not leave as lost.
   * The answer may take a moment. After a refusal, {@link #close} waits for nothing. The start is
   * then a takeover, which puts new calls before the clearing of the gateway. Before the start.
   */
  default void fence(BooleanSupplier maySend) {}

  /** Whether {@link #openResource} may be called. */
  default boolean hasResources() {
    return false;
  }

  /**
   * Begins to make a connection with no B-channel. Its signal is played into the RTP stream, once
   * the far end is known and if the direction sends. Its digits are heard from that stream, as RFC
   * 4733 events or in band, if the direction receives. It fails if no resource is free. In all else
   * it is like one from {@link #open}.
   */
  default MediaConnection openResource(MediaSettings settings, MediaConnection.Listener listener) {
    throw new IllegalStateException("this media gateway has no resources");
  }

  /** How many resources have been opened, and have neither failed nor been closed; on the loop. */
  default int resourcesInUse() {
    return 0;
  }

  /**
   * Has it sweep no resources while the answer is true, as another gateway of ours that may be the
   * same device has some. It asks on the loop.
   */
  default void spareResourcesWhile(BooleanSupplier othersHaveSome) {}

  /** Sends back on a B-channel all that arrives on it, for the far exchange's continuity check. */
  ContinuityTest loop(BChannel channel);

  /** Sends the check tone on a B-channel. {@code toneHeard} runs once, if it comes back. */
  ContinuityTest check(BChannel channel, Runnable toneHeard);

  /** A loop whose control messages are shown to a tap. */
  default ContinuityTest loop(BChannel channel, ControlTap tap) {
    return loop(channel);
  }

  /** A check whose control messages are shown to a tap. */
  default ContinuityTest check(BChannel channel, Runnable toneHeard, ControlTap tap) {
    return check(channel, toneHeard);
  }

  /**
   * The number of commands and removals that are still to be done for calls; on the loop. It falls
   * as the gateway works them off. Sweeps and audits that no call waits for are not counted.
   */
  default int backlog() {
    return 0;
  }

  /** Whether its backlog is so long that calls without priority should be shed; on the loop. */
  default boolean isCongested() {
    return false;
  }

  /** Counters since the start, by name; among them "malformed", for input that was dropped. */
  Map<String, Long> counters();

  @Override
  void close();
}
