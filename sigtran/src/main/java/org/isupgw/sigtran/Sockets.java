package org.isupgw.sigtran;

import com.sun.nio.sctp.SctpStandardSocketOptions;
import com.sun.nio.sctp.SctpStandardSocketOptions.InitMaxStreams;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.channel.sctp.SctpChannel;
import io.netty.channel.sctp.SctpChannelOption;
import io.netty.channel.sctp.SctpServerChannel;
import io.netty.channel.sctp.nio.NioSctpChannel;
import io.netty.channel.sctp.nio.NioSctpServerChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.isupgw.sigtran.LinkSettings.Protocol;
import org.isupgw.sigtran.LinkSettings.Transport;

/** Opens a link's TCP or SCTP sockets, and puts their failures into plain words. */
final class Sockets {
  private final LinkSettings settings;
  private final EventLoop loop;
  private final boolean sctp;

  Sockets(LinkSettings settings, EventLoop loop) {
    this.settings = settings;
    this.loop = loop;
    this.sctp = settings.transport() == Transport.SCTP;
  }

  void requireTransport() throws IOException {
    if (sctp) {
      try {
        com.sun.nio.sctp.SctpChannel.open().close();
      } catch (IOException | UnsupportedOperationException | LinkageError e) {
        throw failure(missingSctp(e), e);
      }
    }
  }

  static String missingSctp(Throwable cause) {
    String mend;
    if (String.valueOf(cause.getMessage()).contains("libsctp")) {
      mend = "libsctp is missing: install libsctp1 (lksctp-tools on Red Hat)";
    } else if (cause instanceof LinkageError) {
      mend = "this Java cannot use SCTP: install libsctp1 and a Java with the jdk.sctp module";
    } else {
      mend = "this kernel has no SCTP: run `modprobe sctp`";
    }
    return mend + ", or set `transport: tcp`";
  }

  /** Binds, blocking until done. Nothing is accepted before auto-read is turned on. */
  Channel listen(ChannelHandler accepted) throws IOException {
    ServerBootstrap server =
        new ServerBootstrap()
            .group(loop)
            .childHandler(accepted)
            .option(ChannelOption.AUTO_READ, false);
    if (sctp) {
      server
          .channel(NioSctpServerChannel.class)
          .option(SctpChannelOption.SCTP_INIT_MAXSTREAMS, streams())
          .childOption(SctpChannelOption.SCTP_NODELAY, true);
    } else {
      server
          .channel(NioServerSocketChannel.class)
          .option(ChannelOption.SO_REUSEADDR, true)
          .childOption(ChannelOption.TCP_NODELAY, true)
          .childOption(ChannelOption.SO_KEEPALIVE, true);
    }
    InetSocketAddress first = settings.addresses().get(0);
    Channel channel = awaitBound(server.bind(first), first);
    for (InetSocketAddress other : others(settings.addresses())) {
      try {
        awaitBound(((SctpServerChannel) channel).bindAddress(other.getAddress()), other);
      } catch (IOException e) {
        close(channel);
        throw e;
      }
    }
    return channel;
  }

  /** Has an SCTP socket listen on these addresses in place of those that it has. It blocks. */
  void rebind(SctpServerChannel channel) throws IOException {
    List<InetSocketAddress> had = List.copyOf(channel.allLocalAddresses());
    for (InetSocketAddress address : settings.addresses()) {
      if (!had.contains(address)) {
        awaitBound(channel.bindAddress(address.getAddress()), address);
      }
    }
    for (InetSocketAddress address : had) {
      if (!settings.addresses().contains(address)) {
        awaitBound(channel.unbindAddress(address.getAddress()), address);
      }
    }
  }

  /** For the associations that a listening socket accepts from now on. */
  void askForStreams(Channel listening) {
    if (sctp) {
      listening.config().setOption(SctpChannelOption.SCTP_INIT_MAXSTREAMS, streams());
    }
  }

  /** Opens a socket on the source addresses, ready to connect. Only for the I/O thread. */
  Channel openClient(ChannelHandler handler, Duration timeout) throws IOException {
    Bootstrap client =
        new Bootstrap()
            .group(loop)
            .handler(handler)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) timeout.toMillis());
    if (sctp) {
      client
          .channel(NioSctpChannel.class)
          .option(SctpChannelOption.SCTP_INIT_MAXSTREAMS, streams())
          .option(SctpChannelOption.SCTP_NODELAY, true);
    } else {
      client
          .channel(NioSocketChannel.class)
          .option(ChannelOption.SO_REUSEADDR, true)
          .option(ChannelOption.TCP_NODELAY, true)
          .option(ChannelOption.SO_KEEPALIVE, true);
    }
    // On the channel's own thread, each of these steps is done by the time it returns.
    Channel channel = done(client.register(), "cannot open a socket");
    if (!settings.from().isEmpty()) {
      InetSocketAddress first = settings.from().get(0);
      done(channel.bind(first), "cannot connect from " + text(first));
      for (InetSocketAddress other : others(settings.from())) {
        done(
            ((SctpChannel) channel).bindAddress(other.getAddress()),
            "cannot connect from " + text(other));
      }
    }
    return channel;
  }

  static ChannelHandler onNewChannel(Consumer<Channel> action) {
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        action.accept(channel);
      }
    };
  }

  /** Whether two sets of our addresses cannot both be bound. */
  static boolean overlap(List<InetSocketAddress> these, List<InetSocketAddress> those) {
    return these.stream().anyMatch(one -> those.stream().anyMatch(other -> overlap(one, other)));
  }

  private static boolean overlap(InetSocketAddress one, InetSocketAddress other) {
    return one.getPort() != 0
        && one.getPort() == other.getPort()
        && (one.equals(other) || isWildcard(one) || isWildcard(other));
  }

  static boolean isWildcard(InetSocketAddress address) {
    return address.getAddress().isAnyLocalAddress();
  }

  static String connectFailure(InetSocketAddress peer, Throwable cause) {
    if (cause instanceof ConnectTimeoutException) {
      return "no answer from " + text(peer);
    }
    String reason = reason(cause);
    return reason.contains("refused")
        ? "connection refused by " + text(peer)
        : "cannot connect to " + text(peer) + ": " + reason;
  }

  static String text(InetSocketAddress address) {
    InetAddress host = address.getAddress();
    return NetUtil.toSocketAddressString(NetUtil.toAddressString(host), address.getPort());
  }

  /** The system's own words, without the wrapping that Netty adds. */
  static String reason(Throwable failure) {
    Throwable cause = failure.getCause();
    if (cause != null) {
      return reason(cause);
    }
    String message = failure.getMessage();
    return message == null ? "the socket was closed" : message.toLowerCase(Locale.ROOT);
  }

  private Channel awaitBound(ChannelFuture binding, InetSocketAddress address) throws IOException {
    if (binding.awaitUninterruptibly().isSuccess()) {
      return binding.channel();
    }
    String reason = reason(binding.cause());
    String mend =
        reason.contains("in use")
            ? "stop the program that has the port, or choose another"
            : "choose an address of this host and a port above 1023";
    throw failure(
        "cannot listen on " + text(address) + ": " + reason + "; " + mend, binding.cause());
  }

  private static Channel done(ChannelFuture step, String otherwise) throws IOException {
    if (step.cause() == null) {
      return step.channel();
    }
    if (step.channel().isRegistered()) {
      close(step.channel());
    }
    throw new IOException(otherwise + ": " + reason(step.cause()), step.cause());
  }

  @SuppressWarnings("FutureReturnValueIgnored") // a socket that fails to close is gone all the same
  static void close(Channel channel) {
    channel.close();
  }

  /** Closes, and has the kernel discard what the peer has not acknowledged. */
  static void abort(Channel channel) {
    if (channel.isOpen()) {
      try {
        if (channel instanceof NioSctpChannel nio
            && nio.unsafe().ch() instanceof com.sun.nio.sctp.SctpChannel sctp) {
          sctp.setOption(SctpStandardSocketOptions.SO_LINGER, 0);
        } else {
          channel.config().setOption(ChannelOption.SO_LINGER, 0);
        }
      } catch (IOException | ChannelException e) {
        // The association has ended already.
      }
    }
    close(channel);
  }

  private IOException failure(String what, Throwable cause) {
    return new IOException("signalling link " + settings.name() + ": " + what, cause);
  }

  private InitMaxStreams streams() {
    // Zero leaves the peer free to use as many streams as it likes towards us.
    return InitMaxStreams.create(0, settings.protocol() == Protocol.M2PA ? 2 : settings.streams());
  }

  private static List<InetSocketAddress> others(List<InetSocketAddress> addresses) {
    return addresses.subList(1, addresses.size());
  }
}
