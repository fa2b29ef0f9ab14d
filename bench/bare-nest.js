// The floor for start-up: an empty Nest application, with TypeORM connected to a running server.
require('reflect-metadata');
const { Module } = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const { DataSource } = require('typeorm');

class Bare {}
const useFactory = () =>
  new DataSource({ type: 'postgres', url: process.env.DATABASE_URL }).initialize();
Module({ providers: [{ provide: DataSource, useFactory }] })(Bare);

NestFactory.createApplicationContext(Bare, { logger: false }).then(async (application) => {
  await application.get(DataSource).destroy();
  await application.close();
});
