package org.isupgw.sip.wire;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import io.netty.util.concurrent.Promise;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.isupgw.runtime.ExecutorScheduler;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One TCP or TLS connection. No message passes either way until the far end has been checked. */
final class Connection extends SimpleChannelInboundHandler<byte[]> {
  static final WriteBufferWaterMark UNSENT = new WriteBufferWaterMark(1 << 20, 2 << 20);

  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final int LONGEST_REASON = 200;

  /** Succeeds when messages may be written. */
  final Promise<Channel> ready;

  private final SocketChannel channel;
  private final boolean ours;
  private final SipWire.Receiver receiver;
  private Flow flow;
  private boolean failed;
  private boolean trusted = true;
  private long lastHeard = System.nanoTime();

  /** The connection is {@code ours} if we make it, and not if we accept it. */
  Connection(
      SocketChannel channel,
      Flow flow,
      boolean ours,
      Promise<Channel> ready,
      SipWire.Receiver receiver) {
    this.channel = channel;
    this.flow = flow;
    this.ours = ours;
    this.ready = ready;
    this.receiver = receiver;
  }

  /** Why a connection failed, in one short and printable line. */
  static String reason(Throwable cause) {
    boolean tls = false;
    String text = "the connection closed";
    for (Throwable next = cause; next != null; next = next.getCause()) {
      tls |= next instanceof SSLException;
      if (next instanceof NotSslRecordException) {
        text = "the far end speaks something else";
      } else if (next instanceof CertPathBuilderException) {
        text = "its certificate is from no authority that we trust";
      } else if (next instanceof CertificateExpiredException) {
        text = "its certificate has expired";
      } else if (next.getMessage() != null) {
        text = next.getMessage();
      }
    }
    String line = (tls ? "TLS failed: " : "") + text.replaceAll("[^ -~]", "?");
    return line.substring(0, Math.min(line.length(), LONGEST_REASON));
  }

  void attach(@Nullable SslHandler tls) {
    channel.config().setTcpNoDelay(true).setKeepAlive(true).setWriteBufferWaterMark(UNSENT);
    if (tls != null) {
      channel.pipeline().addLast(tls);
    }
    channel.pipeline().addLast(new SipFramer(new ExecutorScheduler(channel.eventLoop())), this);
    if (tls == null && channel.isActive()) {
      ready.trySuccess(channel);
    }
  }

  Flow flow() {
    return flow;
  }

  boolean isOurs() {
    return ours;
  }

  /** What the far end has shown, its own first. Empty if it has shown nothing. */
  List<X509Certificate> certificates() {
    try {
      SslHandler tls = channel.pipeline().get(SslHandler.class);
      return Stream.of(tls.engine().getSession().getPeerCertificates())
          .map(X509Certificate.class::cast)
          .toList();
    } catch (SSLPeerUnverifiedException e) {
      return List.of();
    }
  }

  boolean isTrusted() {
    return trusted;
  }

  /** Without trust, what comes from the far end proves no name. */
  void trust(boolean still) {
    trusted = still;
  }

  void onClose(Runnable listener) {
    channel.closeFuture().addListener(closed -> listener.run());
  }

  /** Whether that listener has our end's address. A connection that we made has any port. */
  boolean fits(Listener listener) {
    InetSocketAddress own = channel.localAddress();
    return own != null
        && listener.covers(
            new Listener(
                flow.transport(),
                ours
                    ? new InetSocketAddress(own.getAddress(), listener.address().getPort())
                    : own));
  }

  void moveTo(Listener listener) {
    flow =
        new Flow(
            flow.transport(),
            listener.address(),
            flow.remote(),
            flow.reconnectPort(),
            flow.names());
  }

  boolean isSilentFor(Duration time) {
    return System.nanoTime() - lastHeard >= time.toNanos();
  }

  void close() {
    var unused = channel.close();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    if (!flow.isSecure()) {
      ready.trySuccess(channel);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    ready.tryFailure(new ClosedChannelException());
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof SslHandshakeCompletionEvent handshake) {
      if (handshake.isSuccess()) {
        checkName();
      } else {
        fail(handshake.cause());
      }
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, byte[] message) {
    if (ready.isSuccess() && !failed) {
      lastHeard = System.nanoTime();
      receiver.received(trusted ? flow : flow.withNames(Set.of()), message);
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof CorruptedFrameException) {
      receiver.garbled(flow, String.valueOf(cause.getMessage()));
      close();
    } else if (cause instanceof IOException || cause.getCause() instanceof SSLException) {
      fail(cause);
    } else {
      LOG.error("A SIP message from {} could not be handled", flow, cause);
    }
  }

  /** A server must be whom we wanted (RFC 5922 7.3); a client's names go with its flow (7.4). */
  private void checkName() {
    Set<String> proved =
        certificates().stream().findFirst().map(SipIdentities::of).orElse(Set.of());
    if (!ours) {
      flow = flow.withNames(proved);
    } else if (Collections.disjoint(proved, flow.names())) {
      fail(
          new SSLPeerUnverifiedException(
              "its certificate is not for %s but for %s"
                  .formatted(String.join(" or ", flow.names()), new TreeSet<>(proved))));
      return;
    }
    ready.trySuccess(channel);
  }

  private void fail(Throwable cause) {
    if (failed) {
      return;
    }
    failed = true;
    boolean wasReady = ready.isSuccess();
    ready.tryFailure(cause);
    close();
    if (ours && wasReady) {
      channel.eventLoop().execute(() -> receiver.broken(flow, reason(cause)));
    } else if (!ours
        && (cause instanceof SSLException || cause.getCause() instanceof SSLException)) {
      receiver.garbled(flow, reason(cause));
    }
  }
}
