package org.isupgw.console.http;

import java.io.IOException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import org.eclipse.jetty.http.HttpVersion;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.isupgw.config.TlsConfig;
import org.jspecify.annotations.Nullable;

/** The TLS layer of the console's connections, for one certificate. */
final class Https {
  private final TlsConfig tls;
  private @Nullable ConnectionFactory layer;

  Https(TlsConfig tls) {
    this.tls = tls;
  }

  /** Made on first use, so that a start carries calls before it loads these classes. */
  synchronized ConnectionFactory layer() throws IOException {
    if (layer == null) {
      try {
        layer = make();
      } catch (Exception e) {
        throw new IOException("console.tls cannot be used: " + e.getMessage(), e);
      }
    }
    return layer;
  }

  /** It holds no thread or socket, so it is never stopped. */
  private ConnectionFactory make() throws Exception {
    KeyStore keys = KeyStore.getInstance("PKCS12");
    keys.load(null, null);
    keys.setKeyEntry("own", tls.key(), new char[0], tls.chain().toArray(X509Certificate[]::new));
    SslContextFactory.Server context = new SslContextFactory.Server();
    context.setKeyStore(keys);
    context.setKeyStorePassword("");
    context.setIncludeProtocols("TLSv1.3", "TLSv1.2");
    context.setRenegotiationAllowed(false);
    SslConnectionFactory made = new SslConnectionFactory(context, HttpVersion.HTTP_1_1.asString());
    made.start();
    return made;
  }
}
