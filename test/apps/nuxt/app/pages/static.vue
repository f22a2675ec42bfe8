<template>
  <div>
    <TheControls />
    <OneProbe name="static" />
  </div>
</template>
