package org.isupgw.sigtran;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.DuplexChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.isupgw.runtime.ExecutorScheduler;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkSettings.Transport;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.jspecify.annotations.Nullable;

/** Joins one TCP connection or SCTP association to its session. */
final class Connection extends SimpleChannelInboundHandler<Frame> implements Wire {
  /** Above the high mark no user message is accepted. */
  private static final WriteBufferWaterMark BACKLOG = new WriteBufferWaterMark(1 << 19, 1 << 20);

  /** Leaves room for all that the outbox accepted before the high mark was reached. */
  private static final int MAX_BACKLOG = 2 * Outbox.MAX_OCTETS;

  private static final Duration LINGER = Duration.ofMillis(500);

  /** The other member of a pair is waiting for the port. */
  private static final Duration HANDOVER_LINGER = Duration.ofMillis(40);

  private static final Duration HANDOVER_BACKLOG_LINGER = Duration.ofMillis(250);
  private static final int MAX_STALL_SECONDS = 10;
  private static final InetSocketAddress NOWHERE = new InetSocketAddress(0);

  private final Channel channel;
  private final Link link;
  private final Tap tap;
  private final Scheduler clock;
  private final Timer stall;
  private @Nullable Session session;
  private InetSocketAddress local = NOWHERE;
  private InetSocketAddress remote = NOWHERE;
  private int streams = 1;
  private boolean flushPending;
  private @Nullable String closeReason;

  private Connection(Channel channel, Link link, Tap tap) {
    super(Frame.class);
    this.channel = channel;
    this.link = link;
    this.tap = tap;
    clock = new ExecutorScheduler(channel.eventLoop());
    stall = new Timer(clock);
  }

  static void attach(Channel channel, Link link, Tap tap) {
    LinkSettings settings = link.settings();
    channel.config().setWriteBufferWaterMark(BACKLOG);
    channel
        .pipeline()
        .addLast(
            settings.transport() == Transport.SCTP
                ? new SctpFramer(settings.protocol().payloadProtocolId())
                : new TcpFramer(new ExecutorScheduler(channel.eventLoop())),
            new Connection(channel, link, tap));
  }

  State state() {
    return session == null ? State.DOWN : session.state();
  }

  String detail() {
    return "connected with "
        + Sockets.text(remote)
        + (session == null ? "" : "; " + session.detail());
  }

  InetSocketAddress local() {
    return local;
  }

  InetSocketAddress remote() {
    return remote;
  }

  boolean isOpen() {
    return closeReason == null;
  }

  /** Hands its traffic over, and then leaves. */
  void withdraw() {
    if (session == null) {
      close("shut down");
    } else {
      session.withdraw(this::leaveIfOpen);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the link hears of the end
  private void leaveIfOpen() {
    if (isOpen()) {
      leave(false);
    }
  }

  /**
   * Says goodbye, and gives the peer a moment to close first: to close with input unread would
   * reset the connection, and lose the last messages.
   */
  ChannelFuture leave(boolean handingOver) {
    if (session != null) {
      session.leave();
    }
    closeReason = "shut down";
    channel.flush();
    boolean allWritten = channel.bytesBeforeUnwritable() >= BACKLOG.high();
    if (allWritten && channel instanceof DuplexChannel tcp) {
      tcp.shutdownOutput().addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }
    Duration brief = allWritten ? HANDOVER_LINGER : HANDOVER_BACKLOG_LINGER;
    clock.schedule(handingOver ? brief : LINGER, this::closeSocket);
    return channel.closeFuture();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    local = channel.localAddress() instanceof InetSocketAddress address ? address : NOWHERE;
    remote = channel.remoteAddress() instanceof InetSocketAddress address ? address : NOWHERE;
    link.connected(this);
    if (local.equals(remote)) {
      // With nobody listening on a local port, TCP may pick that port as the source.
      close("nobody is listening");
      return;
    }
    if (settings().transport() == Transport.SCTP) {
      streams = SctpFramer.outboundStreams(channel);
    }
    session = link.newSession(this);
    session.start();
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Frame frame) {
    if (session == null || !isOpen()) {
      return;
    }
    if (frame instanceof Frame.Whole whole) {
      show(false, remote, local, whole);
      session.receive(whole.octets());
    } else if (frame instanceof Frame.Broken broken) {
      fault(Counter.MALFORMED, broken.what());
      if (broken.framingLost()) {
        close("framing was lost at " + broken.what());
      }
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      stall.stop();
    } else if (isOpen()) {
      stall.startUnlessRunning(Duration.ZERO, () -> stalled(0));
    }
  }

  private void stalled(int seconds) {
    if (seconds == MAX_STALL_SECONDS) {
      close("the peer has stopped reading");
    } else if (session != null) {
      stall.start(Duration.ofSeconds(1), () -> stalled(seconds + 1));
      link.congested(session);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    if (closeReason == null) {
      closeReason = "the peer closed it";
    }
    stall.stop();
    link.disconnected(
        this, "the connection with " + Sockets.text(remote) + " ended: " + closeReason);
    if (session != null) {
      session.stop();
    }
    link.endIfWithdrawn();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      close(Sockets.reason(cause));
    } else {
      link.failed(cause);
      close("internal error");
    }
  }

  @Override
  public LinkPlan plan() {
    return link.plan();
  }

  @Override
  public Scheduler clock() {
    return clock;
  }

  @Override
  public int streams() {
    return streams;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // a void promise reports to exceptionCaught
  public void send(int stream, byte[] message) {
    // A channel that has just closed reports an endless backlog, which would hide the real reason.
    if (!isOpen() || !channel.isOpen()) {
      return;
    }
    if (channel.bytesBeforeWritable() > MAX_BACKLOG) {
      close("the peer has stopped reading");
      return;
    }
    Frame.Whole frame = new Frame.Whole(Math.min(stream, streams - 1), message);
    show(true, local, remote, frame);
    channel.write(frame, channel.voidPromise());
    if (!flushPending) {
      // Runs once the batch in hand, read or to be sent, is through.
      flushPending = true;
      channel.eventLoop().execute(this::flush);
    }
  }

  private void flush() {
    flushPending = false;
    channel.flush();
  }

  private void show(boolean sent, InetSocketAddress from, InetSocketAddress to, Frame.Whole frame) {
    tap.message(
        new Tap.Message(
            settings().name(),
            settings().protocol(),
            sent,
            from,
            to,
            frame.stream(),
            frame.octets()));
  }

  @Override
  public boolean writable() {
    return channel.isWritable();
  }

  @Override
  public void close(String reason) {
    if (isOpen()) {
      closeReason = reason;
      channel.flush();
      closeSocket();
    }
  }

  /** After a partition, the kernel would deliver a replaced member's messages, such as a REL. */
  private void closeSocket() {
    if (link.isInDoubt()) {
      Sockets.abort(channel);
    } else {
      Sockets.close(channel);
    }
  }

  @Override
  public void count(Counter counter) {
    link.count(counter);
  }

  @Override
  public void fault(Counter counter, String what) {
    link.fault(counter, what);
  }

  @Override
  public void changed() {
    link.changed();
  }
}
