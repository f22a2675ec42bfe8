<template>
  <div>
    <TheControls />
    <OneProbe name="cached" />
  </div>
</template>
