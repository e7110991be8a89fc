# From the project's root: docker build -f deploy/Dockerfile -t shardsort .

# It needs Maven and a JDK, 17 or newer.
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-17
# It needs a Java runtime, 17 or newer, on a Linux with glibc and useradd.
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip=true -pl deploy -am package \
 && mkdir /opt/shardsort \
 && tar -xzf deploy/target/shardsort-*.tar.gz -C /opt/shardsort --strip-components=1

FROM ${RUNTIME_IMAGE}
COPY --from=build /opt/shardsort /opt/shardsort
RUN ln -s /opt/shardsort/bin/shardsort /usr/local/bin/shardsort \
 && shardsort --make-class-archive \
 && useradd --uid 10001 --user-group --create-home shardsort \
 && install -d -o shardsort -g shardsort -m 700 /etc/shardsort/credentials /var/spool/shardsort /var/lib/shardsort \
 && install -d -o shardsort -g shardsort /data
ENV SHARDSORT_CREDENTIALS=/etc/shardsort/credentials TMPDIR=/var/spool/shardsort
USER 10001:10001
WORKDIR /data
EXPOSE 7700 25520
ENTRYPOINT ["shardsort"]
CMD ["--help"]
