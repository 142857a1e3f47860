package org.isupgw.media.h248;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.sctp.SctpChannelOption;
import io.netty.channel.sctp.SctpMessage;
import io.netty.channel.sctp.nio.NioSctpServerChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.stream.Stream;
import org.isupgw.media.Counters;
import org.isupgw.media.PacketTap;
import org.isupgw.media.control.ControlPort;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Transport;
import org.jspecify.annotations.Nullable;

/** Takes the gateway's TCP connection (RFC 3525 D.2) or SCTP association. The newest one counts. */
final class StreamListener implements Transport {
  /** The payload protocol identifier of H.248. */
  private static final int SCTP_PROTOCOL = 7;

  // RFC 1006: a version, a spare octet, and a length that counts these four octets too.
  private static final int TPKT_VERSION = 3;
  private static final int TPKT_HEADER = 4;
  private static final int TPKT_MAX = 65_535;

  private static final int BUFFER = 4 << 20;

  private final InetAddress gateway;
  private final boolean sctp;
  private final ControlPort port;
  private final PacketTap tap;
  private final Counters<Counter> counters;
  private volatile @Nullable Channel current;
  private volatile Runnable lost = () -> {};

  StreamListener(
      H248Settings settings, ControlPort port, PacketTap tap, Counters<Counter> counters) {
    gateway = settings.address().getAddress();
    sctp = settings.transport() == H248Settings.Transport.SCTP;
    this.port = port;
    this.tap = tap;
    this.counters = counters;
  }

  @Override
  public void bind() throws IOException {
    port.listen(sctp, bootstrap(), this::takes);
  }

  @Override
  public void open(Receiver receiver, Runnable started) {
    port.open(receiver, started);
  }

  @Override
  public void onLoss(Runnable task) {
    lost = task;
  }

  @Override
  public long lag() {
    return port.lag();
  }

  @Override
  public void close(Closing closing) {
    port.close(closing);
    // The listening socket may stay, for another gateway.
    Channel last = current;
    if (last != null && last.isOpen()) {
      ChannelFuture unused = last.close();
    }
  }

  private ServerBootstrap bootstrap() throws IOException {
    ServerBootstrap server =
        new ServerBootstrap()
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(BUFFER, BUFFER));
    if (!sctp) {
      return server.childOption(ChannelOption.TCP_NODELAY, true);
    }
    try {
      com.sun.nio.sctp.SctpChannel.open().close();
    } catch (IOException | UnsupportedOperationException | LinkageError e) {
      throw new IOException(
          "H.248 over SCTP needs libsctp1 and a kernel with SCTP: " + e.getMessage(), e);
    }
    return server
        .channel(NioSctpServerChannel.class)
        .childOption(SctpChannelOption.SCTP_NODELAY, true);
  }

  /** Without a connection the message is lost, as a datagram would be. */
  @Override
  public void send(InetSocketAddress ignored, byte[] message) {
    Channel channel = current;
    if (channel == null || !channel.isActive()) {
      return;
    }
    if (!channel.isWritable() || message.length > TPKT_MAX - TPKT_HEADER) {
      counters.count(Counter.OVERFLOWS);
      return;
    }
    if (channel.localAddress() instanceof InetSocketAddress from
        && channel.remoteAddress() instanceof InetSocketAddress to) {
      tap.packet(from, to, message);
    }
    Object framed =
        sctp
            ? new SctpMessage(SCTP_PROTOCOL, 0, Unpooled.wrappedBuffer(message))
            : Unpooled.buffer()
                .writeByte(TPKT_VERSION)
                .writeByte(0)
                .writeShort(TPKT_HEADER + message.length)
                .writeBytes(message);
    // A failure goes to Reader.exceptionCaught.
    ChannelFuture unused = channel.writeAndFlush(framed, channel.voidPromise());
  }

  private boolean takes(Channel channel) {
    InetSocketAddress source = sourceOf(channel);
    if (source == null) {
      return false;
    }
    Channel former = current;
    current = channel;
    if (former != null) {
      ChannelFuture unused = former.close();
    }
    if (!sctp) {
      channel.pipeline().addLast(new Tpkt());
    }
    channel.pipeline().addLast(new Reader(source, (InetSocketAddress) channel.localAddress()));
    return true;
  }

  /** The configured address among those of the peer, of which SCTP may have several. */
  private @Nullable InetSocketAddress sourceOf(Channel channel) {
    Stream<InetSocketAddress> addresses =
        channel instanceof io.netty.channel.sctp.SctpChannel association
            ? association.allRemoteAddresses().stream()
            : Stream.ofNullable((InetSocketAddress) channel.remoteAddress());
    return addresses
        .filter(address -> address.getAddress().equals(gateway))
        .findFirst()
        .orElse(null);
  }

  private static final class Tpkt extends LengthFieldBasedFrameDecoder {
    Tpkt() {
      super(TPKT_MAX, 2, 2, -TPKT_HEADER, TPKT_HEADER);
    }

    @Override
    protected @Nullable Object decode(ChannelHandlerContext context, ByteBuf in) throws Exception {
      if (in.isReadable() && in.getByte(in.readerIndex()) != TPKT_VERSION) {
        in.skipBytes(in.readableBytes());
        throw new DecoderException("no TPKT header");
      }
      return super.decode(context, in);
    }
  }

  private final class Reader extends SimpleChannelInboundHandler<Object> {
    private final InetSocketAddress source;
    private final InetSocketAddress local;
    private final ByteArrayOutputStream pieces = new ByteArrayOutputStream();

    Reader(InetSocketAddress source, InetSocketAddress local) {
      this.source = source;
      this.local = local;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, Object read) {
      if (!(read instanceof SctpMessage piece)) {
        port.deliver(source, local, ByteBufUtil.getBytes((ByteBuf) read));
        return;
      }
      // Once past the limit, the parser will refuse it whatever follows.
      if (pieces.size() <= H248Parser.MAX_MESSAGE) {
        pieces.writeBytes(ByteBufUtil.getBytes(piece.content()));
      }
      if (piece.isComplete()) {
        port.deliver(source, local, pieces.toByteArray());
        pieces.reset();
      }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      if (context.channel().equals(current)) {
        port.afterMessages(lost);
      }
      context.fireChannelInactive();
    }

    /** After bad framing the next message cannot be found; the gateway connects again. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      counters.count(cause instanceof DecoderException ? Counter.MALFORMED : Counter.SOCKET_ERRORS);
      ChannelFuture unused = context.close();
    }
  }
}
