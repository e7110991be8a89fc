package dev.shardsort.worker.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.shardsort.SortException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;

/** TLS that trusts the cluster's own certificate and no other, whatever the host is called. */
public final class Tls {
  private Tls() {}

  /** For a node, which shows the certificate and demands it. */
  public static SSLContext context(Credentials credentials) {
    try {
      Certificate certificate = certificate(credentials.certificatePem());
      byte[] encoded =
          Base64.getMimeDecoder().decode(credentials.keyPem().replaceAll("-----[^-]*-----", ""));
      PrivateKey key =
          KeyFactory.getInstance(certificate.getPublicKey().getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(encoded));
      KeyStore store = emptyStore();
      char[] noPassword = new char[0];
      store.setKeyEntry("node", key, noPassword, new Certificate[] {certificate});
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, noPassword);
      return context(certificate, keys.getKeyManagers());
    } catch (GeneralSecurityException | IOException | IllegalArgumentException e) {
      throw SortException.usage("the certificate or its key is damaged");
    }
  }

  /** For a client of the API, which only recognises the certificate. */
  public static SSLContext trusting(String certificatePem) {
    try {
      return context(certificate(certificatePem), new KeyManager[0]);
    } catch (GeneralSecurityException | IOException e) {
      throw SortException.usage("the certificate is damaged");
    }
  }

  /** For the Akka link. Akka 2.6 may pass data on before a TLS 1.3 peer is verified, hence 1.2. */
  public static SSLParameters nodeParameters() {
    return parameters(
        "TLSv1.2",
        "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
        "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256");
  }

  /** One end of a data connection. */
  public static SSLEngine dataEngine(SSLContext context, boolean client) {
    return engine(context, client, parameters("TLSv1.3", "TLS_AES_128_GCM_SHA256"));
  }

  /** One end of a connection. */
  public static SSLEngine engine(SSLContext context, boolean client, SSLParameters parameters) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(client);
    engine.setSSLParameters(parameters);
    return engine;
  }

  /** Whether a connection failed because the other side showed another certificate. */
  public static boolean isWrongCertificate(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CertificateException || (cause != null && isWrongCertificate(cause));
  }

  private static SSLParameters parameters(String protocol, String... ciphers) {
    SSLParameters parameters = new SSLParameters(ciphers, new String[] {protocol});
    parameters.setNeedClientAuth(true);
    return parameters;
  }

  private static SSLContext context(Certificate trusted, KeyManager[] keys)
      throws GeneralSecurityException, IOException {
    KeyStore store = emptyStore();
    store.setCertificateEntry("cluster", trusted);
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys, trust.getTrustManagers(), null);
    return context;
  }

  private static Certificate certificate(String pem) throws CertificateException {
    return CertificateFactory.getInstance("X.509")
        .generateCertificate(new ByteArrayInputStream(pem.getBytes(UTF_8)));
  }

  /**
   * The store never leaves memory, and PKCS #12 would spend its time stretching an empty password.
   */
  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
