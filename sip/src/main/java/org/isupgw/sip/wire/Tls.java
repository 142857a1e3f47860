package org.isupgw.sip.wire;

import io.netty.handler.ssl.SslHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.isupgw.config.TlsConfig;

/** Makes the TLS layer of each connection. It checks chains; {@link Connection} checks names. */
final class Tls {
  private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};
  private static final char[] NO_PASSWORD = {};
  private static final int MAX_SESSIONS = 1000;
  private static final String LABEL = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?";

  private final TlsConfig config;
  private final X509TrustManager authorities;
  private final SSLContext context;
  private final Duration handshake;

  /** Keeps the handshakes' arithmetic off the call loop. Each connection queues one task. */
  private final Executor arithmetic =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new DefaultThreadFactory("tls", true));

  /** A failure's message is a line for the operator. */
  Tls(TlsConfig config, Duration handshake) throws IOException {
    this.config = config;
    this.handshake = handshake;
    try {
      authorities = authorities(config);
      context = context(config, authorities);
    } catch (GeneralSecurityException | IOException e) {
      throw new IOException("sip.tls cannot be used: " + e.getMessage(), e);
    }
    context.getServerSessionContext().setSessionCacheSize(MAX_SESSIONS);
  }

  boolean isOf(TlsConfig other) {
    return config.equals(other);
  }

  /** Whether the two let the same far ends in. */
  boolean trustsLike(Tls other) {
    return config.mutual() == other.config.mutual()
        && config.authorities().equals(other.config.authorities());
  }

  /** Whether a server, or a client, with that chain would pass a handshake now. */
  boolean trusts(List<X509Certificate> chain, boolean server) {
    X509Certificate[] shown = chain.toArray(X509Certificate[]::new);
    try {
      // The JDK's name for a key exchange that sets no further terms, as in TLS 1.3.
      if (server) {
        authorities.checkServerTrusted(shown, "UNKNOWN");
      } else if (config.mutual()) {
        authorities.checkClientTrusted(shown, "UNKNOWN");
      }
      return true;
    } catch (CertificateException | IllegalArgumentException untrustedOrNone) {
      return false;
    }
  }

  SslHandler server() {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    engine.setNeedClientAuth(config.mutual());
    return handler(engine);
  }

  SslHandler client(Flow flow) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    flow.names().stream()
        .filter(name -> name.matches("LABEL(\\.LABEL){0,16}".replace("LABEL", LABEL)))
        .filter(name -> !NetUtil.isValidIpV4Address(name))
        .sorted()
        .findFirst()
        .ifPresent(name -> parameters.setServerNames(List.of(new SNIHostName(name))));
    engine.setSSLParameters(parameters);
    return handler(engine);
  }

  private SslHandler handler(SSLEngine engine) {
    engine.setEnabledProtocols(PROTOCOLS);
    SslHandler handler = new SslHandler(engine, arithmetic);
    handler.setHandshakeTimeoutMillis(handshake.toMillis());
    return handler;
  }

  private static SSLContext context(TlsConfig config, TrustManager trust)
      throws GeneralSecurityException, IOException {
    KeyStore own = emptyStore();
    own.setKeyEntry(
        "own", config.key(), NO_PASSWORD, config.chain().toArray(X509Certificate[]::new));
    KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(own, NO_PASSWORD);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), new TrustManager[] {trust}, null);
    return context;
  }

  private static X509TrustManager authorities(TlsConfig config)
      throws GeneralSecurityException, IOException {
    KeyStore authorities = emptyStore();
    for (X509Certificate authority : config.authorities()) {
      authorities.setCertificateEntry("ca" + authorities.size(), authority);
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(config.authorities().isEmpty() ? null : authorities);

    return (X509TrustManager) trust.getTrustManagers()[0];
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
