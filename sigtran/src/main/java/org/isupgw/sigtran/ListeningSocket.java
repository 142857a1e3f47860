package org.isupgw.sigtran;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.sctp.SctpServerChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkSettings.Transport;

/** The socket of a listening link. It outlasts the link if a reload gives its port to another. */
final class ListeningSocket {
  private final EventLoop loop;
  private volatile Consumer<Channel> taker = Sockets::close;
  private volatile LinkSettings bound;
  private volatile Channel channel;

  /** Binds, blocking until done. Nothing is accepted before {@link #accept}. */
  ListeningSocket(LinkSettings settings, EventLoop loop) throws IOException {
    this.loop = loop;
    bound = settings;
    channel = listen(settings);
  }

  /**
   * Whether the socket of one link can become that of the other, which could not bind beside it.
   */
  static boolean passes(LinkSettings from, LinkSettings to) {
    if (from.role() != Role.LISTEN
        || to.role() != Role.LISTEN
        || from.transport() != to.transport()) {
      return false;
    }
    // The associations of an SCTP socket hold its port, so it can only gain and lose addresses.
    boolean rebinds =
        to.transport() == Transport.TCP
            || Stream.concat(from.addresses().stream(), to.addresses().stream())
                .noneMatch(Sockets::isWildcard);
    return from.addresses().equals(to.addresses())
        || (rebinds && Sockets.overlap(from.addresses(), to.addresses()));
  }

  LinkSettings bound() {
    return bound;
  }

  InetSocketAddress address() {
    return (InetSocketAddress) channel.localAddress();
  }

  void serve(LinkSettings link, Consumer<Channel> accepted) {
    new Sockets(link, loop).askForStreams(channel);
    taker = accepted;
  }

  void accept() {
    channel.config().setAutoRead(true);
  }

  /** Takes other addresses on its port, or else keeps those that it has. It blocks. */
  void moveTo(LinkSettings next) throws IOException {
    if (!next.addresses().equals(bound.addresses())) {
      boolean accepting = channel.config().isAutoRead();
      try {
        rebind(next);
        bound = next;
      } catch (IOException e) {
        rebind(bound);
        throw e;
      } finally {
        channel.config().setAutoRead(accepting);
      }
    }
  }

  void close() {
    Sockets.close(channel);
  }

  /** Returns when the port is free, which is after the I/O thread's next select. */
  void closeAndWait() {
    channel.close().awaitUninterruptibly();
    if (!loop.isShuttingDown()) {
      loop.schedule(() -> {}, 10, TimeUnit.MILLISECONDS).awaitUninterruptibly();
    }
  }

  private void rebind(LinkSettings to) throws IOException {
    if (channel instanceof SctpServerChannel sctp) {
      new Sockets(to, loop).rebind(sctp);
    } else {
      closeAndWait();
      channel = listen(to);
    }
  }

  private Channel listen(LinkSettings settings) throws IOException {
    return new Sockets(settings, loop).listen(Sockets.onNewChannel(peer -> taker.accept(peer)));
  }
}
